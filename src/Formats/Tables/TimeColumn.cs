using System.Text.RegularExpressions;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>Finds the time in a table, and the records that it falls into.</summary>
internal static partial class TimeColumn
{
    // Where --dt is given, fewer values than this may rise evenly by chance.
    private const int MinSamplesOfClock = 10;

    /// <summary>The column of times, or null where --dt stands in for it.</summary>
    public static int? Find(Table table, DataOptions options)
    {
        if (options.Time is { } wanted)
        {
            var named = Array.FindIndex(table.Columns, column => column.Name == wanted || column.Label == wanted);
            return named >= 0
                ? named
                : throw new InputException(
                    $"{table.Source}: no column is named '{wanted}'. Give --time one of {Selection.List(table.Columns)}."
                );
        }

        var found = Array.FindIndex(table.Columns, column => IsTime(column.Name));
        if (
            found >= 0
            && !double.IsFinite(table.Cells[0, found])
            && table.Columns.Index().Skip(found + 1).FirstOrDefault(other => IsTime(other.Item.Name)) is { Item: not null } next
        )
            found = next.Index;
        if (found >= 0)
            return found;
        if (
            table.Columns.Length > 1
            && (IsFrequency(table.Columns[0].Name) || table.Columns[0].Unit.EndsWith("Hz", StringComparison.OrdinalIgnoreCase))
            && options.Step is null
        )
        {
            throw new InputException(
                $"{table.Source}: its first column is a frequency, so it holds a spectrum or a frequency response, not a time history. Export the motion over time."
            );
        }
        var first = table.Cells.Column(0);
        var rising = first.Zip(first.Skip(1)).Count(pair => pair.Second > pair.First);
        if (
            table.Columns.Length > 1
            && (options.Step is null ? rising >= 0.95 * (first.Length - 1) : first.Length >= MinSamplesOfClock && IsClock(first))
        )
        {
            options.Note($"{table.Source}: the first column keeps rising, so it is taken as the time.");
            return 0;
        }
        return options.Step is not null
            ? null
            : throw new ChoiceException(
                $"{table.Source}: no column holds the time. Give the time step with --dt, or name the column with --time."
            );
    }

    /// <param name="loosely">Whether anything may follow, as in Time_id.</param>
    public static bool IsTime(string name, bool loosely = false) =>
        TimeName().IsMatch(name) || (loosely && LooseTimeName().IsMatch(name));

    public static bool IsFrequency(string name) => FrequencyName().IsMatch(name);

    /// <summary>Whether the values rise in equal steps.</summary>
    public static bool IsClock(double[] values)
    {
        var step = values.Length > 2 ? (values[^1] - values[0]) / (values.Length - 1) : 0;
        return step > 0 && values.Index().All(value => Math.Abs(value.Item - values[0] - value.Index * step) < 0.25 * step);
    }

    /// <summary>The first row and the times in seconds of each record. A new record begins where the time starts again.</summary>
    public static List<(int First, double[] Times)> Records(Table table, int? column, DataOptions options)
    {
        double[] Stepped(double origin, int count, double step) => [.. Enumerable.Range(0, count).Select(k => origin + k * step)];
        var clock = column is { } time
            ? new Clock(table.Cells.Column(time), table.Columns[time].Name, table.Columns[time].Unit)
            : table.Clock;
        if (clock is null)
            return [(0, Stepped(0, table.Rows, options.Step!.Value))];

        var stamps = clock.Stamps;
        List<int> starts = [0];
        for (var row = 0; row < stamps.Length; row++)
        {
            if (!(Math.Abs(stamps[row]) < 1e30))
            {
                var complaint = column is { } own
                    ? table.Complaint(row, own, clock.Name)
                    : $"{table.Source}, {table.PlaceOf(row)}: its time is missing, or is no number.";
                throw new InputException($"{complaint} Mend or delete that row.");
            }
            if (row == 0 || stamps[row] > stamps[row - 1])
                continue;
            if (row - starts[^1] > 1 && stamps[row] <= stamps[starts[^1] + 1] && stamps[row] < stamps[row - 1])
            {
                starts.Add(row);
            }
            else if (options.Step is null)
            {
                throw new InputException(
                    $"{table.Source}, {table.PlaceOf(row)}: the time goes from {stamps[row - 1]} to {stamps[row]}, but must rise. "
                        + "Mend that row, put separate trials in separate files, or replace the times with --dt."
                );
            }
        }
        if (starts.Count > 1)
            options.Note($"{table.Source}: the time starts {starts.Count} times, so it is read as that many records.");

        var perSecond = PerSecond(clock);
        if (perSecond != 1)
            options.Note(
                $"{table.Source}: times are converted to seconds, as '{new Channel(clock.Name, clock.Unit).Label}' implies."
            );
        return
        [
            .. starts.Zip([.. starts.Skip(1), stamps.Length], (first, end) =>
                (
                    first,
                    options.Step is { } step
                        ? Stepped(stamps[first] / perSecond, end - first, step)
                        : Unrounded(stamps[first..end]).Select(stamp => stamp / perSecond).ToArray()
                )
            ),
        ];
    }

    private static double PerSecond(Clock column) =>
        (column.Unit.Length > 0 ? column.Unit : TimeName().Match(column.Name).Groups["unit"].Value).ToLowerInvariant() switch
        {
            "ms" or "msec" or "milliseconds" => 1e3,
            "us" or "µs" or "μs" or "usec" or "microseconds" => 1e6,
            "ns" or "nsec" or "nanoseconds" => 1e9,
            "min" or "minutes" => 1 / 60.0,
            _ => 1,
        };

    /// <summary>Stamps that are an even step but for their last printed digit become that step.</summary>
    private static double[] Unrounded(double[] stamps)
    {
        if (stamps.Length < 3)
            return stamps;
        if (IsSummedInSinglePrecision(stamps))
            return [.. stamps.Select((_, k) => stamps[0] + k * (stamps[1] - stamps[0]))];
        var (step, origin) = ((stamps[^1] - stamps[0]) / (stamps.Length - 1), stamps[0]);
        var stray = stamps.Index().Max(stamp => Math.Abs(stamp.Item - origin - stamp.Index * step));
        if (stray < 1e-6 * step || stray > 0.45 * step)
            return stamps;

        // With a fixed number of significant digits, the largest stamps have the coarsest last digit.
        var digit = Math.Pow(10, Math.Ceiling(Math.Log10(stray / 1.001)));
        var rounded = stamps.TakeLast(16).All(stamp => Math.Abs(stamp / digit - Math.Round(stamp / digit)) < 1e-4);
        var single =
            stamps.All(stamp => (float)stamp == stamp) && stray < 2e-7 * Math.Max(Math.Abs(origin), Math.Abs(stamps[^1]));
        return rounded || single ? [.. stamps.Select((_, k) => origin + k * step)] : stamps;
    }

    /// <summary>Some analysers add the step to the last stamp, whose rounding errors then add up to parts of a step.</summary>
    private static bool IsSummedInSinglePrecision(double[] stamps)
    {
        var step = (float)(stamps[1] - stamps[0]);
        return stamps.Zip(stamps.Skip(1)).All(pair => (float)pair.First + step == pair.Second);
    }

    [GeneratedRegex(
        @"^(t|times?|time ?stamps?|(elapsed|relative)[ _]?time|zeit|temps|tiempo|tempo)([ _/]+(in )?(?<unit>s|sec|seconds|[muµμn]s(ec)?|min))?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TimeName();

    [GeneratedRegex(@"^(time[_0-9].*|t(out|span|vec|[0-9]+)|time_?vec(tor)?)$", RegexOptions.IgnoreCase)]
    private static partial Regex LooseTimeName();

    [GeneratedRegex(@"^(freq|frequenc(y|ies)|frequenz|omega|f_hz)([ _/]+hz)?$", RegexOptions.IgnoreCase)]
    private static partial Regex FrequencyName();
}

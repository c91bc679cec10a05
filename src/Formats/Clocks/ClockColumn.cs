using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>The column that orders a table's rows: a time, or else a counter.</summary>
/// <param name="Reason">Why it is taken as that.</param>
internal sealed record ClockColumn(int Index, Clock Clock, string Reason)
{
    // A time without a telling name stands among the first columns, after a counter or a label at most.
    private const int LeadingColumns = 3;

    /// <summary>Whether only its values say that it is the time.</summary>
    public bool IsGuessed { get; private init; }

    /// <summary>Null where the table has no such column.</summary>
    public static ClockColumn? Find(Table table, DataOptions options)
    {
        if (options.Time is { } wanted)
            return Chosen(table, wanted);
        if (Named(table) is { } named)
            return named;

        var first = table.Columns[0];
        var isFrequency = ColumnNames.IsFrequency(first.Name) || first.Unit.EndsWith("Hz", StringComparison.OrdinalIgnoreCase);
        if (isFrequency && table.Columns.Length > 1 && options.TimeStep is null)
        {
            throw new InputException(
                $"{table.Source}: its first column is a frequency, so it holds a spectrum or a frequency response, "
                    + "not a time history. Export the motion over time."
            );
        }
        return Guessed(table, options.TimeStep ?? table.Stated.Step) ?? Counter(table);
    }

    /// <summary>Whether a series counts frames or samples: by its name, or by going 0, 1, 2 without the name of a time.</summary>
    public static bool Counts(Channel heading, Spacing spacing) =>
        ColumnNames.IsCounter(heading) && TimeUnit.Named(heading.Unit) is null
            ? spacing.IsWhole && (spacing.Advances || spacing.Rises == 0 || ColumnNames.WordsOf(heading.Name) == "sub frame")
            : spacing.IsLong && spacing.CountsByOne && !ColumnNames.MayBeTime(heading);

    /// <summary>The same for a column. pandas and spreadsheets leave the heading of their index empty.</summary>
    public static bool Counts(Table table, int column, Spacing spacing) =>
        Counts(table.Columns[column], spacing)
        || (column == 0 && table.Columns is [{ Name: "" }, { Name: not "" }, ..] && spacing.CountsByOne && !table.IsStamps(0));

    private static ClockColumn At(Table table, int column, string reason)
    {
        var heading = table.Columns[column];
        var clock = new Clock(table.Cells.Column(column), heading.Name, heading.Unit)
        {
            Exact = table.TextOf is null || table.IsStamps(column) ? null : row => Dialect.Exact(table.TextOf(row, column)),
        };
        var isCounter = Counts(table, column, clock.Spacing);
        return new(column, clock with { IsCounter = isCounter }, reason);
    }

    private static ClockColumn Chosen(Table table, string wanted)
    {
        var column = Array.FindIndex(table.Columns, heading => heading.Name == wanted || heading.Label == wanted);
        if (column < 0 && int.TryParse(wanted, out var number) && number <= table.Columns.Length)
            column = number - 1;
        if (column >= 0)
            return At(table, column, "--time says so");

        Channel[] named = [.. table.Columns.Where(heading => heading.Name != "")];
        throw new InputException(
            $"{table.Source}: it has no column '{wanted}'. Give --time a number from 1 to {table.Columns.Length}"
                + (named.Length == 0 ? "." : $", or one of {Selection.List(named)}.")
        );
    }

    /// <summary>Of several times the finest is taken, and one whose unit is known before one whose is not.</summary>
    private static ClockColumn? Named(Table table)
    {
        List<ClockColumn> found = [];
        foreach (var (column, heading) in table.Columns.Index())
        {
            if (!(table.IsStamps(column) || ColumnNames.MayBeTime(heading)) || !table.HasNumber(column))
                continue;
            var isPlain = ColumnNames.IsTime(heading.Name);
            var reason =
                table.IsStamps(column) ? "it holds clock times"
                : isPlain ? "its name says so"
                : "it rises, and its name or unit is that of a time";
            var candidate = At(table, column, reason);
            var spacing = candidate.Clock.Spacing;

            // T may be a temperature, and s or h a distance.
            var isCertain = table.IsStamps(column) || (isPlain && !(heading.Name == "T" && spacing.IsLong));
            if (isCertain || IsTimeLike(heading, column, spacing))
                found.Add(candidate);
        }
        foreach (var (whole, part) in found.Zip(found.Skip(1)))
            if (SplitStamps.Joined(whole.Clock, part.Clock) is { } joined)
                return new(whole.Index, joined, $"it holds whole units, and column {part.Index + 1} their parts");
        return found
            .OrderByDescending(candidate => candidate.Clock.Spacing.KeepsRising)
            .ThenByDescending(candidate => candidate.Clock.Spacing.Advances)
            .ThenByDescending(candidate => ClockScale.IsEvident(candidate.Clock))
            .ThenBy(candidate => table.IsStamps(candidate.Index))
            .ThenByDescending(candidate => ColumnNames.IsTime(candidate.Clock.Name))
            .FirstOrDefault();
    }

    /// <summary>Whether a column with a suggestive name rises as a time does, and is no channel that drifts.</summary>
    public static bool IsTimeLike(Channel heading, int column, Spacing spacing) =>
        spacing.Advances
        && !Units.IsOfChannel(heading.Unit)
        && (column == 0 || (spacing.IsLong && (heading.Name.Length > 1 || spacing.IsOnGrid)));

    private static ClockColumn? Guessed(Table table, double? step)
    {
        var isFirst = true;
        var isAfterCounter = false;

        // The last column is no time, since a channel must follow.
        int[] leading = [.. Enumerable.Range(0, table.Columns.Length - 1).Where(table.IsFilled).Take(LeadingColumns)];
        foreach (var column in leading)
        {
            var candidate = At(table, column, "it keeps rising") with { IsGuessed = true };
            isAfterCounter |= candidate.Clock.IsCounter;
            if (candidate.Clock.IsCounter)
                continue;
            if (!Units.IsOfChannel(candidate.Clock.Unit) && LooksLikeTime(candidate.Clock, step, isFirst, isAfterCounter))
                return candidate;
            isFirst = false;
        }
        return null;
    }

    private static bool LooksLikeTime(Clock clock, double? step, bool isFirst, bool isAfterCounter)
    {
        var spacing = clock.Spacing;

        // Whole numbers that stand still for many rows label trials or nodes.
        var advances = spacing.Advances && (!spacing.IsWhole || spacing.Ties <= spacing.Rises + 1);
        var isRegular = advances && spacing.Rises + 1 >= Spacing.MinSamples && (spacing.IsOnGrid || Spacing.IsEven(clock.Stamps));

        // Without a step there must be a time, so a solver's uneven one will do.
        if (step is null)
            return isFirst && (isRegular || (spacing.KeepsRising && !(isAfterCounter && spacing.IsLong)));
        var hasThatStep = advances && spacing.IsLong && Math.Abs(spacing.MedianRise / step.Value - 1) < Gaps.StepTolerance;
        return isFirst ? isRegular || hasThatStep : isRegular && hasThatStep;
    }

    private static ClockColumn? Counter(Table table) =>
        Enumerable
            .Range(0, table.Columns.Length > 1 ? table.Columns.Length : 0)
            .Where(column => table.MayBeWhole(column) && (column == 0 || ColumnNames.IsCounter(table.Columns[column])))
            .Select(column => At(table, column, "it counts the rows"))
            .FirstOrDefault(candidate => candidate.Clock is { IsCounter: true, Spacing.Advances: true });
}

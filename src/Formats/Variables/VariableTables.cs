using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>From the variables of a MAT, HDF5 or NumPy file to tables.</summary>
/// <param name="recordsLast">Whether the records of an array with three axes lie along the last, as in MATLAB, or the first.</param>
internal sealed class VariableTables(DataFile file, FileVariable[] all, bool recordsLast)
{
    // A first row or column with fewer values than this may rise evenly by chance.
    private const int MinSamplesOfClock = 8;

    private readonly HashSet<string> said = [];
    private readonly VariableClocks clocks = new(file, all);

    public static IReadOnlyList<Table> Of(DataFile file, Node root, bool recordsLast)
    {
        FileVariable[] all = [.. FileVariable.In(Simulink.WithSignalsJoined(root))];
        foreach (var variable in all.Where(variable => variable.Path != ""))
            file.Options.Found(variable.Path, variable.Description);
        return new VariableTables(file, WithAxes(file, all), recordsLast).Tables();
    }

    private static FileVariable[] WithAxes(DataFile file, FileVariable[] all)
    {
        if (file.Options.Axes is not { } axes)
            return all;
        var applied = Array.ConvertAll(all, variable => ArrayAxes.Applied(axes, variable, file));
        if (applied.SequenceEqual(all))
            file.Note($"warning: --axes names {axes.Count} axes, but no array has that many, so it changes nothing.");
        return applied;
    }

    private Table[] Tables()
    {
        var choice = new VariableChoice(file, all);
        var (data, inputs, time) = choice.Choose();
        FileVariable[] taken = [.. data, .. inputs];
        var listed = string.Join(", ", taken.Take(12).Select(variable => $"'{variable.Path}'"));
        if (all.Length > 1)
            Say($"the data is {listed}{(time is null ? "" : $", and the time is '{time.Path}'")}.");

        Node.Real? ClockOf(int record) => time?.Arrays[record % time.Arrays.Length];
        var sheets = taken
            .Select(variable =>
                variable
                    .Arrays.Index()
                    .SelectMany(record =>
                        Sheets(record.Item, ClockOf(record.Index)?.Axes[0], IsAsWritten(variable))
                            .Select(sheet => (Sheet: sheet, Record: record.Index))
                    )
                    .ToArray()
            )
            .ToArray();
        if (
            sheets.Any(own =>
                !own.Select(record => record.Sheet.Rows).SequenceEqual(sheets[0].Select(record => record.Sheet.Rows))
            )
        )
            throw file.Choice(
                $"the variables of --var{(inputs.Length > 0 ? " and --inputs" : "")} have different lengths, "
                    + "so they cannot be the channels of one record. Take fewer."
            );

        // Inputs from variables of their own leave the channels the names that they have without them.
        IEnumerable<Channel> ColumnsOf(int record) =>
            taken.SelectMany(
                (variable, i) =>
                    i < data.Length
                        ? Channels(variable, sheets[i][record].Sheet.Columns, data, isAlone: data.Length == 1)
                        : Channels(variable, sheets[i][record].Sheet.Columns, taken, isAlone: false)
            );
        FileVariable[] OwnersOf(int record) =>
            [.. taken.SelectMany((variable, i) => Enumerable.Repeat(variable, sheets[i][record].Sheet.Columns))];

        if (time is not null && sheets[0].Any(record => record.Sheet.Rows != ClockOf(record.Record)!.Axes[0]))
            throw file.Choice(
                $"the time '{time.Path}' ({time.Description}) does not fit the data. Say which axis it is with --axes."
            );
        return
        [
            .. sheets[0]
                .Select(
                    (first, k) =>
                        new Table(
                            sheets[0].Length > 1 ? $"{file.Path}, record {k + 1}" : file.Path,
                            [.. ColumnsOf(k)],
                            Sheet.Joined([.. sheets.Select(own => own[k].Sheet)])
                        )
                        {
                            InputVariables = InputVariables(choice, OwnersOf(k)),
                            Clock = time is null ? null : ClockAt(time, first.Record, taken[0]),
                            Stated = clocks.StatedFor(time is null ? taken : taken[..1], first.Record),
                        }
                ),
        ];
    }

    /// <param name="owners">The variable that each column comes from.</param>
    private Dictionary<string, int[]> InputVariables(VariableChoice choice, FileVariable[] owners)
    {
        Dictionary<string, int[]> columns = [];
        foreach (var item in file.Options.Inputs ?? [])
            if (choice.InputsNamed(item) is [_, ..] named)
                columns[item] = [.. Enumerable.Range(0, owners.Length).Where(column => named.Contains(owners[column]))];
        return columns;
    }

    private Clock ClockAt(FileVariable time, int record, FileVariable data) =>
        IsAsWritten(data) ? clocks.Of(time, record, data) with { Unit = "s" } : clocks.Of(time, record, data);

    /// <summary>Whether the file has the names that `convert` writes. It is then samples × channels, and in seconds.</summary>
    private bool IsAsWritten(FileVariable variable) =>
        variable.Path == "values"
        && all.Select(other => other.Path).Order().SequenceEqual(["channels", "time", "units", "values"]);

    /// <summary>A row for each sample, in one sheet for each record.</summary>
    private Sheet[] Sheets(Node.Real real, int? samples, bool isAsWritten)
    {
        var array = real.Array.Value with { Shape = real.Axes };
        if (array.Shape is [var length])
            return [new Sheet(array.Numbers, 0, length, 1, 1, 1)];
        var outer = recordsLast ? 2 : 0;
        if (array.Shape.Length == 3 && array.Shape[outer] == samples && array.Shape.AsSpan().Count(samples.Value) == 1)
        {
            Say($"the axes of {string.Join(" x ", array.Shape)} that are not the time are taken together as channels.");
            var whole = array.FirstRunsFastest == recordsLast ? array.Numbers : new HeldNumbers(array.ToArray().Values);
            var width = Limits.Checked(array.Length / samples.Value, Limits.Channels, "channels");
            return [new Sheet(whole, 0, samples.Value, width, width, 1)];
        }

        var (down, count) = (array.Shape.Length == 3 && !recordsLast ? 1 : 0, array.Shape.Length == 3 ? array.Shape[outer] : 1);
        if (count > 1)
            Say(
                $"the {(recordsLast ? "last" : "first")} axis of {string.Join(" x ", array.Shape)} is taken as the records. "
                    + "--axes overrules that."
            );
        var first = new Sheet(
            array.Numbers,
            0,
            array.Shape[down],
            array.Shape[down + 1],
            array.Stride(down),
            array.Stride(down + 1)
        );
        var axis =
            real.HasSamplesInRows ? SampleAxis.Rows
            : samples is { } known && first.Rows != first.Columns ? (first.Rows == known ? SampleAxis.Rows : SampleAxis.Columns)
            : file.Options.Samples ?? (isAsWritten ? SampleAxis.Rows : FindSamples(first));
        return
        [
            .. Enumerable
                .Range(0, Limits.Checked(count, Limits.Variables, "records"))
                .Select(k => first with { First = k == 0 ? 0 : k * array.Stride(outer) })
                .Select(sheet => axis == SampleAxis.Rows ? sheet : sheet.Transposed()),
        ];
    }

    private SampleAxis FindSamples(Sheet sheet)
    {
        var timeRunsDown = Spacing.IsEven(sheet.Column(0));
        if (
            timeRunsDown != Spacing.IsEven(sheet.Transposed().Column(0))
            && (timeRunsDown ? sheet.Rows : sheet.Columns) >= Math.Min(MinSamplesOfClock, Math.Max(sheet.Rows, sheet.Columns))
        )
            return timeRunsDown ? SampleAxis.Rows : SampleAxis.Columns;
        if (sheet.Rows == sheet.Columns)
            throw file.Choice("the array is square. Say whether samples are rows or columns with --samples.");
        Say(
            $"the longer axis is taken as time, which gives {Math.Max(sheet.Rows, sheet.Columns)} samples. --samples rows|columns overrules that."
        );
        return sheet.Rows > sheet.Columns ? SampleAxis.Rows : SampleAxis.Columns;
    }

    /// <summary>Names, units and places come from variables beside the data, where those have an entry for each channel.</summary>
    private IEnumerable<Channel> Channels(FileVariable variable, int count, FileVariable[] data, bool isAlone)
    {
        var names = clocks.WordsBeside(variable, "channels", "names", "channel_names", "labels");
        var units = clocks.UnitsBeside(variable);
        if (units is [var first, ..] && units.Length != (count > 1 ? count : 0) && TimeUnit.Named(first) is not null)
            units = units[1..];
        var places =
            clocks.Beside(variable, "position", "positions", "coordinates") is { Arrays: [{ Axes: [var length] } vector] } beside
            && length == count
            && !data.Contains(beside)
                ? vector.Values
                : null;
        var stem = data.Count(other => other.Name == variable.Name) > 1 ? variable.Path : variable.Name;
        return Table
            .Unnamed(count)
            .Select(
                (_, i) =>
                    new Channel(
                        names.Length == count && isAlone ? names[i]
                            : count == 1 && !stem.Contains('{') ? stem
                            : !isAlone ? $"{stem}.{i + 1}"
                            : "",
                        variable.Arrays[0].Unit is [_, ..] own ? own
                            : units.Length == count ? units[i]
                            : units is [var only] ? only
                            : "",
                        places is null ? null : [places[i]]
                    )
            );
    }

    private void Say(string assumption)
    {
        if (said.Add(assumption))
            file.Note(assumption);
    }
}

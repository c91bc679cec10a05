using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>From the variables of a MAT, HDF5 or NumPy file to tables.</summary>
/// <param name="recordsLast">Whether the records of an array with three axes lie along the last, as in MATLAB, or the first.</param>
internal sealed class VariableTables(DataFile file, FileVariable[] all, bool recordsLast)
{
    private readonly HashSet<string> said = [];

    public static IReadOnlyList<Table> Of(DataFile file, Node root, bool recordsLast)
    {
        FileVariable[] all = [.. FileVariable.In(root)];
        foreach (var variable in all.Where(variable => variable.Path != ""))
            file.Options.Found(variable.Path, variable.Description);
        return new VariableTables(file, all, recordsLast).Tables();
    }

    private Table[] Tables()
    {
        var choice = new VariableChoice(file, all);
        var (data, inputs, time) = choice.Choose();
        FileVariable[] taken = [.. data, .. inputs];
        var step = time is null && file.Options.Step is null ? StepBeside(taken[0]) : null;
        var listed = string.Join(", ", taken.Take(12).Select(variable => $"'{variable.Path}'"));
        if (all.Length > 1)
            Say($"the data is {listed}{(time is null ? "" : $", and the time is '{time.Path}'")}.");

        Node.Real? ClockOf(int record) => time?.Arrays[record % time.Arrays.Length];
        var sheets = taken.Select(variable =>
                variable
                    .Arrays.Index()
                    .SelectMany(record =>
                        Sheets(record.Item, ClockOf(record.Index)?.Axes[0])
                            .Select(sheet => (Sheet: sheet, Clock: ClockOf(record.Index)))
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
                            Clock =
                                first.Clock is { } clock ? new(clock.Values, time!.Name, clock.Unit)
                                : step is { } dt ? new([.. Enumerable.Range(0, first.Sheet.Rows).Select(row => row * dt)])
                                : null,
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

    private double? StepBeside(FileVariable data)
    {
        double? Number(params string[] names) =>
            Beside(data, names) is { Records: [Node.Real { Axes: [], Values: [> 0 and < 1e30 and var number] }] } found
            && Say($"the time step is from '{found.Path}'.")
                ? number
                : null;

        return Number("dt") ?? 1 / Number("fs", "sample_rate", "samplerate", "sampling_rate");
    }

    /// <summary>A row for each sample, in one sheet for each record.</summary>
    private Sheet[] Sheets(Node.Real real, int? samples)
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
            Say($"the {(recordsLast ? "last" : "first")} axis of {string.Join(" x ", array.Shape)} is taken as the records.");
        var first = new Sheet(
            array.Numbers,
            0,
            array.Shape[down],
            array.Shape[down + 1],
            array.Stride(down),
            array.Stride(down + 1)
        );
        var axis =
            samples is { } known && first.Rows != first.Columns
                ? (first.Rows == known ? SampleAxis.Rows : SampleAxis.Columns)
                : file.Options.Samples ?? FindSamples(first);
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
        var timeRunsDown = TimeColumn.IsClock(sheet.Column(0));
        if (
            timeRunsDown != TimeColumn.IsClock(sheet.Transposed().Column(0))
            && (timeRunsDown ? sheet.Rows : sheet.Columns) >= Math.Min(8, Math.Max(sheet.Rows, sheet.Columns))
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
        string[] Words(params string[] names) => (Beside(variable, names)?.Records[0] as Node.Words)?.Lines ?? [];
        var (names, units) = (Words("channels", "names", "channel_names", "labels"), Words("units", "unit"));
        if (units is [var listed] && listed.Split(',', StringSplitOptions.TrimEntries) is var parts)
            units = parts is ["s", _, ..] ? parts[1..] : parts;
        var places =
            Beside(variable, "position", "positions", "coordinates") is { Arrays: [{ Axes: [var length] } vector] } beside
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

    private FileVariable? Beside(FileVariable data, params string[] names) =>
        Array.Find(all, other => other.Parent == data.Parent && names.Contains(other.Name, StringComparer.OrdinalIgnoreCase));

    private bool Say(string assumption)
    {
        if (said.Add(assumption))
            file.Note(assumption);
        return true;
    }
}

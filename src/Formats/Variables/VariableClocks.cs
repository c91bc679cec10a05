using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>What the variables and attributes of a file say about the time of its data.</summary>
internal sealed class VariableClocks(DataFile file, FileVariable[] all)
{
    // Steps or starts that differ by less than this part of a step are the same.
    private const double Rounding = 1e-9;

    /// <summary>The settings beside and above the data. Variables that are joined as channels must agree in them.</summary>
    public StatedSampling StatedFor(FileVariable[] data, int record)
    {
        var stated = StatedFor(data[0], record);
        bool Differ(double? one, double? other) => Math.Abs((one ?? 0) - (other ?? 0)) > Rounding * stated.Step;
        foreach (var other in data.Skip(1).Where(other => other.Parent != data[0].Parent || other.Arrays[0].Attributes.Count > 0))
        {
            if (
                StatedFor(other, record) is { Step: not null } own
                && (Differ(own.Step, stated.Step) || Differ(own.Start, stated.Start))
            )
                throw file.Choice($"'{data[0].Path}' and '{other.Path}' are sampled at different times. Take fewer with --var.");
        }
        return stated;
    }

    public Clock Of(FileVariable time, int record, FileVariable data)
    {
        var vector = time.Arrays[record % time.Arrays.Length];

        // They are read while the file is open, and only where a double falls short.
        var integers = Math.Abs(vector.Values[0]) is > Epoch.MaxWhole and < long.MaxValue ? vector.Integers?.Invoke() : null;

        // A struct called time may hold the vector and its unit.
        var owner = time.Parent[(time.Parent.LastIndexOf('.') + 1)..];
        var name = time.Parent != data.Parent && ColumnNames.IsTime(owner) ? owner : time.Name;
        var clock = new Clock(vector.Values, name, vector.Unit != "" ? vector.Unit : UnitBeside(time, data))
        {
            Exact = integers is null ? null : row => integers[row],
        };
        var isCounter = ClockColumn.Counts(new Channel(clock.Name, clock.Unit), clock.Spacing);
        return clock with { IsCounter = isCounter };
    }

    /// <summary>The entries of "units". One text may list them with commas.</summary>
    public string[] UnitsBeside(FileVariable variable)
    {
        var units = WordsBeside(variable, "units", "unit");
        return units is [var listed] ? listed.Split(',', StringSplitOptions.TrimEntries) : units;
    }

    public string[] WordsBeside(FileVariable variable, params string[] names) =>
        (Beside(variable, names)?.Records[0] as Node.Words)?.Lines ?? [];

    public FileVariable? Beside(FileVariable variable, params string[] names) =>
        Array.Find(all, other => other.Parent == variable.Parent && names.Contains(other.Name, StringComparer.OrdinalIgnoreCase));

    /// <summary>A unit named after the vector, as time_unit, or else a unit of time at the head of "units".</summary>
    private string UnitBeside(FileVariable time, FileVariable data)
    {
        string[] endings = ["_unit", "_units", "unit", "units"];
        if (WordsBeside(time, [.. endings.Select(ending => time.Name + ending)]) is [var own, ..])
            return own;
        return
            UnitsBeside(time) is [var first, ..]
            && (TimeUnit.Named(first) is not null || ColumnNames.IsTime(time.Parent) && time.Parent != data.Parent)
            ? first
            : "";
    }

    /// <summary>The nearest settings with a step count: its attributes, then variables beside it, then those above.</summary>
    private StatedSampling StatedFor(FileVariable data, int record)
    {
        Setting? SettingOf(FileVariable variable) =>
            variable.Records[record % variable.Records.Length] switch
            {
                Node.Real { Axes: [] } number when StatedSampling.IsTelling(variable.Name) =>
                    new(variable.Name, number.Values[0], number.Unit),
                Node.Words { Lines: [var word] } => new(variable.Name, double.NaN, word),
                _ => null,
            };
        StatedSampling Among(Func<FileVariable, bool> isNear) =>
            StatedSampling.Of([.. all.Where(isNear).Select(SettingOf).OfType<Setting>()]);

        StatedSampling[] nearestFirst =
        [
            StatedSampling.Of(data.Arrays[record % data.Arrays.Length].Attributes),
            Among(other => other.Parent == data.Parent),
            Among(other => other.Parent == "" || data.Path.StartsWith($"{other.Parent}.", StringComparison.Ordinal)),
        ];
        var stated = nearestFirst.FirstOrDefault(near => near.Step is not null) ?? StatedSampling.None;
        return stated with { TimeUnit = nearestFirst.Select(near => near.TimeUnit).FirstOrDefault(unit => unit is not null) };
    }
}

using System.IO.Enumeration;

namespace LOpInf.Formats;

/// <summary>Finds the data and its time among a file's variables. Where several readings make sense, it asks.</summary>
internal sealed class VariableChoice(DataFile file, FileVariable[] all)
{
    private const int MaxListed = 12;

    /// <summary>
    /// The variables that hold the channels, those that hold only inputs, and the one that holds their time, if any.
    /// </summary>
    public (FileVariable[] Data, FileVariable[] Inputs, FileVariable? Time) Choose()
    {
        var clocks = Clocks();
        FileVariable[] inputs = [.. (file.Options.Inputs ?? []).SelectMany(InputsHolding).Distinct()];
        var hasOthers = all.Except(inputs).Except(clocks).Any(variable => variable.Arrays.Length > 0);
        FileVariable[] channels =
            inputs.Length > 0 && (file.Options.InputsOnly || !hasOthers) ? []
            : file.Options.Variables is { } wanted ? [.. wanted.SelectMany(name => Named(name, clocks)).Distinct()]
            : Sole([.. all.Except(inputs)], clocks);
        var data = channels.Length > 0 ? channels : inputs;
        var fitting = clocks.Where(clock => !data.Contains(clock) && data.All(variable => Fits(clock, variable))).ToArray();
        if (fitting.Any(clock => clock.Parent == data[0].Parent))
            fitting = [.. fitting.Where(clock => clock.Parent == data[0].Parent)];
        if (fitting.Skip(1).Any(clock => !clock.Arrays[0].Values.SequenceEqual(fitting[0].Arrays[0].Values)))
            throw file.Choice(
                $"several variables could be the time of '{data[0].Path}'. Choose one: {Listed("--time", fitting)}."
            );
        if (fitting.Length == 0 && file.Options.Time is not null && clocks.Length > 0)
            throw file.Choice(
                $"the time '{clocks[0].Path}' ({clocks[0].Description}) does not fit '{data[0].Path}' ({data[0].Description}). Choose others with --time and --var."
            );
        if (
            fitting.Length == 0
            && file.Options.TimeStep is null
            && all.Any(variable => variable.Arrays.Length > 0 && ColumnNames.IsFrequency(variable.Name))
        )
            throw file.NoHistory("a spectrum or a frequency response");
        return (channels, [.. inputs.Except(channels)], fitting.FirstOrDefault());
    }

    /// <summary>The variables that an item of --inputs names. There are none where it names a column.</summary>
    public FileVariable[] InputsNamed(string item) =>
        [.. Matching(item).Where(variable => variable.Arrays.Length > 0 && !IsClock(variable))];

    /// <summary>An analyser may call its channels Time_chan_1 and so on, so the name alone does not tell.</summary>
    private static bool IsClock(FileVariable variable) =>
        ColumnNames.IsTimeVector(variable.Name) && variable.Arrays.All(array => array.Rises);

    /// <summary>The same, where the item may also name one column of a variable, as u.2 does.</summary>
    private FileVariable[] InputsHolding(string item) =>
        InputsNamed(item) is [_, ..] whole ? whole
        : item.LastIndexOf('.') is > 0 and var dot && int.TryParse(item[(dot + 1)..], out _) ? InputsNamed(item[..dot])
        : [];

    /// <summary>One time may serve all records.</summary>
    private static bool Fits(FileVariable clock, FileVariable data) =>
        (clock.Arrays.Length == 1 || clock.Arrays.Length == data.Arrays.Length)
        && data.Arrays.Index().All(record => record.Item.Axes.Contains(clock.Arrays[record.Index % clock.Arrays.Length].Axes[0]));

    private static string Listed(string option, IEnumerable<FileVariable> variables) =>
        string.Join(", ", variables.Take(MaxListed).Select(variable => $"{option} {variable.Path} ({variable.Description})"))
        + (variables.Skip(MaxListed).Any() ? ", ..." : "");

    /// <summary>Vectors that are named like a time come before those that only rise.</summary>
    private FileVariable[] Clocks()
    {
        var vectors = all.Where(variable => variable.Arrays is [_, ..] arrays && arrays.All(array => array.Axes.Length == 1))
            .ToArray();
        if (file.Options.Time is { } wanted)
        {
            // A number is that of a column of the data.
            return Matching(wanted).Intersect(vectors).ToArray() is var found && (found.Length > 0 || int.TryParse(wanted, out _))
                ? found
                : throw file.Choice($"no vector is named '{wanted}'. Choose one: {Listed("--time", vectors)}.");
        }
        var named = vectors.Where(vector => ColumnNames.IsTimeVector(vector.Name)).ToArray();
        return named.Length > 0
            ? named
            : [.. vectors.Where(vector => !ColumnNames.IsFrequency(vector.Name) && vector.Arrays.All(array => array.Rises))];
    }

    /// <summary>A whole path, its ending, or a pattern. HDF5's slashes count as dots.</summary>
    private FileVariable[] Matching(string name)
    {
        var dotted = name.Trim('/').Replace('/', '.');
        Func<string, bool>[] tests =
        [
            path => path == dotted,
            path => path.EndsWith($".{dotted}", StringComparison.Ordinal),
            path =>
                FileSystemName.MatchesSimpleExpression(dotted, path, false)
                || FileSystemName.MatchesSimpleExpression($"*.{dotted}", path, false) && dotted.Contains('*'),
        ];
        return tests
            .Select(test => all.Where(variable => test(variable.Path)).ToArray())
            .FirstOrDefault(found => found.Length > 0, []);
    }

    private FileVariable[] Named(string name, FileVariable[] clocks)
    {
        var found = Matching(name);
        if (found.Length > 1 && name.Contains('*'))
            return found.Except(clocks).Where(variable => variable.Arrays.Length > 0).ToArray() is [_, ..] some
                ? some
                : Sole(found, clocks);
        if (found.Length == 0)
            found = [.. Matching($"{name}.*"), .. Matching($"{name}{{*")];
        return found.Length > 0
            ? Sole(found, clocks)
            : throw file.Choice(
                $"it has no variable '{name}'. Choose one: {Listed("--var", all.Where(variable => variable.Arrays.Length > 0))}."
            );
    }

    /// <summary>The one variable among some that can be the data.</summary>
    private FileVariable[] Sole(FileVariable[] some, FileVariable[] clocks)
    {
        var arrays = some.Where(variable => variable.Arrays.Length > 0).ToArray();
        var others = arrays.Where(variable => !(clocks.Contains(variable) && ColumnNames.IsTimeVector(variable.Name))).ToArray();
        var timed = arrays.Except(clocks).Where(variable => clocks.Any(clock => Fits(clock, variable))).ToArray();
        var candidates =
            timed.Length > 0 ? timed
            : others.Length > 0 ? others
            : arrays;
        if (candidates.All(clocks.Contains) && some.FirstOrDefault(variable => variable.HasManyAxes) is { } many)
            throw file.Choice(ArrayAxes.Question(many));
        if (candidates.Length == 0)
        {
            var held = string.Join(", ", some.Take(MaxListed).Select(variable => $"'{variable.Path}' ({variable.Description})"));
            throw file.Refusal(
                $"it holds {(held == "" ? "no variable" : $"only {held}")}, not a time history. Save the motion as a plain array of real numbers."
            );
        }
        if (clocks.Length == 0 && file.Options.TimeStep is null && arrays.Any(variable => ColumnNames.IsFrequency(variable.Name)))
            throw file.NoHistory("a spectrum or a frequency response");
        return candidates.Length == 1
            ? candidates
            : throw file.Choice(
                $"several variables could be the data. Choose one, or join some as channels with commas or a pattern: {Listed("--var", candidates)}."
            );
    }
}

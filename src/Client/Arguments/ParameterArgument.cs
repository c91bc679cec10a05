using System.CommandLine;
using LOpInf.Grains;
using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Client;

/// <summary>The option that gives parameters their values. It may be repeated, for several parameters.</summary>
internal sealed class ParameterArgument(Subcommand command, string placeholder, string description)
{
    private const string Name = "--parameter";

    private readonly Option<ParameterList[]?> option = command.Parsed<ParameterList[]?>(
        Name,
        placeholder,
        description,
        ArgumentArity.OneOrMore,
        Parse
    );

    /// <summary>For a command that uses a model at one value of each parameter.</summary>
    public static ParameterArgument OfModel(Subcommand command) =>
        new(command, "NAME=V", "The value of a parameter of the model. Repeat it for each.");

    /// <summary>The model at the given values. It warns where those lie outside the model's ranges.</summary>
    public Model Set(ParseResult parsed, Model model, Terminal terminal) => Checked(model, [Values(parsed)], terminal)[0];

    /// <summary>One value of each parameter that is given.</summary>
    public ParameterValue[] Values(ParseResult parsed)
    {
        var lists = parsed.GetValue(option) ?? [];
        if (lists.FirstOrDefault(list => list.Values.Length > 1) is { } several)
            throw new InputException($"{Name} gives '{several.Name}' {several.Values.Length} values, but takes one here.");
        return ParameterLists.settings(lists, 1)[0];
    }

    /// <summary>The records with their values, for a fit.</summary>
    public Record[] Assign(ParseResult parsed, IReadOnlyList<Record> records) =>
        At(records, ParameterLists.settings(parsed.GetValue(option) ?? [], records.Count));

    /// <summary>The same for records to try a model on. Here one value may stand for all records.</summary>
    public Record[] Assign(ParseResult parsed, IReadOnlyList<Record> records, Model model, Terminal terminal)
    {
        var settings = ParameterLists.sharedSettings(parsed.GetValue(option) ?? [], records.Count);
        Checked(model, [.. settings.DistinctBy(ParameterLists.describe)], terminal);
        return At(records, settings);
    }

    private static Record[] At(IReadOnlyList<Record> records, ParameterValue[][] settings) =>
        [.. records.Zip(settings, (record, setting) => record.At(setting))];

    private static Model[] Checked(Model model, ParameterValue[][] settings, Terminal terminal)
    {
        if (model.Parameters is [var first, ..] && settings[0] is [])
        {
            var ranges = ParameterLists.describeRanges(model.Parameters);
            var example = $"{Name} {first.Name}={model.Variation.Space.Middle[0]:G6}";
            throw new InputException($"The model was learned for {ranges}. Say where to use it, as in {example}.");
        }

        Model[] models = [.. settings.Select(model.At)];
        foreach (var warning in settings.Select(model.Extrapolation).Where(warning => warning is not null))
            terminal.Warn(warning.Value);
        return models;
    }

    /// <param name="text">All uses of the option, with commas between them.</param>
    private static ParameterList[] Parse(string text)
    {
        List<(string Name, List<double> Values)> lists = [];
        foreach (var item in text.Split(',', StringSplitOptions.TrimEntries))
        {
            var parts = item.Split('=', 2, StringSplitOptions.TrimEntries);
            if (parts.Length == 2)
                lists.Add((parts[0], []));
            if (lists is not [.., var (name, values)])
                throw new InputException($"{Name} is '{text}', but needs a name and its value, as in {Name} temperature=20.");
            if (parts[^1] == "")
                throw new InputException($"{Name} lacks a value of '{name}'. Give a number in each place.");
            values.Add(OptionText.Parse<double>($"A value of {Name} {name}", parts[^1]));
        }
        return [.. lists.Select(list => new ParameterList(list.Name, [.. list.Values]))];
    }
}

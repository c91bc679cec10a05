using System.Text.Json;
using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Mechanics;
using LOpInf.Reports;

namespace LOpInf.Client;

/// <summary>What a saved model holds. Where it has parameters, its figures are those in the middle of their ranges.</summary>
internal sealed class ModelDescription(string path, Model model)
{
    private const string Format = "lopinf model";

    // About half a screen. The JSON has all channels.
    private const int MaxChannels = 12;

    private readonly ModeSummary modes = new(model.AtMiddle());
    private readonly StructureSummary structure = new(model);
    private readonly string[] equations = Equations.ofModel(model);
    private readonly ModeLimit[] amplitudes = ModeLimits.ofModel(model);
    private readonly JsonObject? options = OptionsOf(model.Provenance);

    public JsonObject ToJson() =>
        new()
        {
            ["file"] = path,
            ["format"] = Format,
            ["method"] = model.Provenance.Method,
            ["rank"] = model.Rank,
            ["channels"] = Json.Array(model.Channels, channel => new JsonObject
            {
                ["name"] = channel.Name,
                ["unit"] = channel.Unit,
                ["quantity"] = Json.Word(channel.Quantity),
            }),
            ["inputs"] = Json.Array(model.Inputs, input => new JsonObject { ["name"] = input.Name, ["unit"] = input.Unit }),
            ["parameters"] = FitSummary.RangesOfParameters(model),
            ["training_range"] = RangeToJson(),
            ["opening"] = model.Range.Opening,
            ["modes"] = modes.ToJson(),
            ["elements"] = structure.ElementsToJson(),
            ["rest_positions"] = structure.RestPositionsToJson(),
            ["equations"] = Json.Array(equations, equation => equation),
            ["provenance"] = new JsonObject
            {
                ["version"] = model.Provenance.Version,
                ["options"] = options?.DeepClone(),
                ["records"] = Json.Array(model.Provenance.Records, record => new JsonObject
                {
                    ["samples"] = record.Samples,
                    ["sha256"] = record.Sha256,
                }),
            },
        };

    public override string ToString()
    {
        string[] parts =
        [
            $"{path}: {Format}",
            TextTables.Named(KeyFigures()),
            ChannelTable(),
            TextTables.Aligned(modes.Table) + modes.Caption,
            RangeTable(),
            string.Join('\n', structure.Lines),
            string.Join('\n', equations),
        ];
        return TextTables.Paragraphs(parts);
    }

    /// <summary>Null where the file does not tell them.</summary>
    private static JsonObject? OptionsOf(Provenance provenance) =>
        provenance.Options is { } text ? JsonNode.Parse(text) as JsonObject : null;

    /// <summary>The options that are set, with those of nested objects among them. The method has a line of its own.</summary>
    private static IEnumerable<string> Settings(JsonObject options) =>
        options.SelectMany(option =>
            option.Value switch
            {
                null => [],
                JsonObject nested => Settings(nested),
                JsonArray items => [$"{option.Key} = {(items is [] ? "none" : string.Join(',', items))}"],
                var value when option.Key == "method" || value.GetValueKind() == JsonValueKind.False => [],
                var value when option.Key == "cuts" && $"{value}" == "none" => [],
                var value => [$"{option.Key} = {value}"],
            }
        );

    private IEnumerable<(string, string)> KeyFigures()
    {
        var made = model.Provenance;
        var inputs = string.Join(", ", model.Inputs.Select(input => input.Label));
        yield return ("Method", made.Method);
        yield return ("Rank", $"{model.Rank}");
        yield return ("Inputs", inputs == "" ? "none: it was learned from free vibration" : inputs);
        yield return ("Parameters", model.Parameters is [] ? "none" : ParameterLists.describeRanges(model.Parameters));
        yield return ("Initial state", $"estimated from the first {model.Range.Opening:G3} s of a record");
        var samples = made.Records.Sum(record => (long)record.Samples);
        if (made.Records is not [])
            yield return ("Fitted to", $"{made.Records.Length} record(s), {samples} samples");
        if (options is not null)
            yield return ("Options", string.Join("; ", Settings(options)));
        yield return ("Made by", made.Version is null ? "an unknown version of lopinf" : $"lopinf {made.Version}");
    }

    private string ChannelTable()
    {
        static string[] RowOf(Channel channel) => [Table.Excerpt(channel.Name), channel.Unit, Json.Word(channel.Quantity)];

        var hidden = model.Channels.Length - MaxChannels;
        var table = TextTables.Aligned([["Channel", "Unit", "Measures"], .. model.Channels.Take(MaxChannels).Select(RowOf)]);
        return hidden > 0 ? $"{table}... and {hidden} more, which --json lists." : table;
    }

    private string RangeTable()
    {
        static string[] RowOf(ModeLimit mode, int k) =>
            [$"{k + 1}", $"{mode.Amplitude:G3}", mode.Channel.Unit, Table.Excerpt(mode.Channel.Name)];

        return "Each mode alone leaves the training range at this amplitude:\n"
            + TextTables.Aligned([["Mode", "Amplitude", "Unit", "At channel"], .. amplitudes.Select(RowOf)]);
    }

    private JsonObject RangeToJson() =>
        new()
        {
            ["modes"] = Json.Array(amplitudes, mode => new JsonObject
            {
                ["channel"] = mode.Channel.Name,
                ["unit"] = mode.Channel.Unit,
                ["amplitude"] = Json.Finite(mode.Amplitude),
            }),
            ["positions"] = Json.Array(model.Range.Positions, size => size),
            ["velocities"] = Json.Array(model.Range.Velocities, size => size),
            ["period"] = model.Range.Period,
        };
}

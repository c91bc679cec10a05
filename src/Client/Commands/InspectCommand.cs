using System.CommandLine;
using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Client;

internal sealed class InspectCommand : Subcommand
{
    private const int MostLines = 24;

    private readonly Terminal terminal;
    private readonly Argument<string> file;
    private readonly DataArguments data;

    public InspectCommand(Terminal terminal)
        : base("inspect", "Say what a data file holds, and how it is read.")
    {
        this.terminal = terminal;
        file = Operand<string>("DATA", "The file.", ArgumentArity.ExactlyOne);
        data = new DataArguments(this, terminal);
    }

    public override IReadOnlyList<string> Examples =>
        ["inspect examples/strip-12N.csv --channels '*.z'", "inspect hammer.mat --var 'acc*' --json"];

    protected override void Run(ParseResult parsed)
    {
        var (path, found) = (parsed.GetRequiredValue(file), new List<(string Name, string What)>());
        IReadOnlyList<Record> records = [];
        string? question = null;
        try
        {
            records = DataReader.Read([path], data.Read(parsed) with { Found = (name, what) => found.Add((name, what)) });
        }
        catch (ChoiceException choice)
            when (found.Count > 1
                && !parsed.CommandResult.Children.Any(given =>
                    given is System.CommandLine.Parsing.OptionResult { Implicit: false } option && option.Option != AsJson
                )
            )
        {
            // To learn which variables there are is what this command is for.
            question = choice.Message;
        }

        var (format, variables, surveys) = (found[0].What, found[1..], records.Select(Survey.Of).ToArray());
        var json = new JsonObject
        {
            ["file"] = path,
            ["format"] = format,
            ["variables"] = Json.Array(variables, variable => new JsonObject
            {
                ["name"] = variable.Name,
                ["holds"] = variable.What,
            }),
            ["question"] = question,
            ["records"] = Json.Array(surveys, ToJson),
        };
        string[] parts =
        [
            $"{path}: {format}\n",
            variables.Count == 0
                ? ""
                : TextTables.Aligned([
                    ["Variable", "Holds"],
                    .. variables.Take(4 * MostLines).Select(variable => new[] { variable.Name, variable.What }),
                ]),
            .. surveys.Take(MostLines).Select(Describe),
            surveys.Length > MostLines ? $"... and {surveys.Length - MostLines} more records." : question ?? "",
        ];
        terminal.Result(parsed.GetValue(AsJson), json, string.Join('\n', parts.Where(part => part != "")).TrimEnd());
    }

    private static JsonObject ToJson(Survey survey) =>
        new()
        {
            ["source"] = survey.Record.Source,
            ["samples"] = survey.Record.Samples,
            ["channel_count"] = survey.Record.Channels.Length,
            ["from"] = survey.Record.Times[0],
            ["duration"] = survey.Record.Duration,
            ["step"] = Json.Finite(survey.Step),
            ["even"] = survey.IsEven,
            ["gaps"] = Json.Array(survey.Gaps, gap => new JsonObject { ["from"] = gap.Item1, ["to"] = gap.Item2 }),
            ["channels"] = Json.Array(survey.Channels, channel => new JsonObject
            {
                ["name"] = channel.Channel.Name,
                ["unit"] = channel.Channel.Unit,
                ["offset"] = channel.Offset,
                ["rms"] = channel.Size,
                ["noise"] = Json.Finite(channel.Noise),
                ["frequencies_hz"] = Json.Array(channel.Frequencies, frequency => frequency),
            }),
        };

    private static string Describe(Survey survey)
    {
        var record = survey.Record;
        var step =
            record.Samples < 2 ? ""
            : survey.IsEven ? $", every {survey.Step:G6} s"
            : $", at uneven steps of about {survey.Step:G4} s";
        var gaps = survey.Gaps is [var (from, to), ..]
            ? $"{survey.Gaps.Length} gap(s), the first from {from:G6} to {to:G6}"
            : "no gaps";
        return $"{record.Source}: {record.Samples} samples of {record.Channels.Length} channel(s){step}\n"
            + $"From t = {record.Times[0]:G6} to {record.Times[^1]:G6}, which is {record.Duration:G6} s, with {gaps}\n"
            + TextTables.Aligned([
                ["", "Channel", "Unit", "Offset", "RMS", "Noise", "Main frequencies [Hz]"],
                .. survey
                    .Channels.Take(MostLines)
                    .Select(
                        (channel, i) =>
                            new[]
                            {
                                $"{i + 1}",
                                Table.Excerpt(channel.Channel.Name),
                                channel.Channel.Unit,
                                $"{channel.Offset:G4}",
                                $"{channel.Size:G4}",
                                double.IsNaN(channel.Noise) ? "" : $"{channel.Noise:G2}",
                                string.Join(", ", channel.Frequencies.Select(frequency => $"{frequency:G4}")),
                            }
                    ),
            ])
            + (
                record.Channels.Length > MostLines
                    ? $"... and {record.Channels.Length - MostLines} more. Choose some with --channels.\n"
                    : ""
            );
    }
}

using System.CommandLine;
using LOpInf.Formats;
using LOpInf.Mechanics;

namespace LOpInf.Client;

/// <summary>The options of every command that reads data.</summary>
internal sealed class DataArguments(Subcommand command, Terminal terminal)
{
    private readonly Option<double?> from = command.Number<double>("--from", "T", "Skip samples before this time.");
    private readonly Option<double?> until = command.Number<double>("--until", "T", "Skip samples after this time.");
    private readonly Option<double?> step = command.Number<double>(
        "--dt",
        "S",
        "The time step, for data without times or in place of them."
    );
    private readonly Option<string[]?> variables = command.List<string>(
        "--var",
        "NAME",
        "The variable, sheet or result that holds the data. Several are joined as channels."
    );
    private readonly Option<string> time = command.Text("--time", "NAME", "The column or variable that holds the time.");
    private readonly Option<string[]?> records = command.List<string>(
        "--records",
        "1,3",
        "The records to take, counted through all files."
    );
    private readonly Option<string[]?> channels = command.List<string>(
        "--channels",
        "LIST",
        "The channels to take: names, patterns (*.z), numbers or ranges (2-5)."
    );
    private readonly Option<SampleAxis?> samples = command.Choice<SampleAxis>(
        "--samples",
        "Whether an array has a row or a column for each sample."
    );
    private readonly Option<Quantity?> quantity = command.Choice<Quantity>(
        "--quantity",
        "What the channels measure. Default: displacement, or what the model was fitted to."
    );
    private readonly Option<double[]?> band = command.List<double>("--band", "LOW,HIGH", "Keep only these frequencies, in Hz.");

    public Quantity? QuantityOf(ParseResult parsed) => parsed.GetValue(quantity);

    public DataOptions Read(ParseResult parsed) =>
        new()
        {
            From = parsed.GetValue(from),
            Until = parsed.GetValue(until),
            Step = parsed.GetValue(step),
            Variables = parsed.GetValue(variables) is [_, ..] paths ? paths : null,
            Time = parsed.GetValue(time),
            Records = parsed.GetValue(records) is [_, ..] numbers ? numbers : null,
            Channels = parsed.GetValue(channels) is [_, ..] names ? names : null,
            Samples = parsed.GetValue(samples),
            Band = parsed.GetValue(band) is [_, ..] edges ? edges : null,
            Note = terminal.Note,
        };
}

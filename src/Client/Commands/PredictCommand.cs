using System.CommandLine;
using LOpInf.Formats;
using LOpInf.Mechanics;

namespace LOpInf.Client;

internal sealed class PredictCommand : Subcommand
{
    private readonly Terminal terminal;
    private readonly Argument<string> modelPath;
    private readonly Option<string> start;
    private readonly Option<double?> duration;
    private readonly RecordOutput output;
    private readonly DataArguments data;

    public PredictCommand(Terminal terminal) : base("predict", "Simulate a model from the opening samples of a record.")
    {
        this.terminal = terminal;
        modelPath = Operand<string>("MODEL", "model.npz, or its folder.", ArgumentArity.ExactlyOne);
        start = Text("--start", "DATA", "A record. Its first period at most gives the starting state.", required: true);
        duration = Number<double>("--duration", "T", "The time to simulate.", required: true);
        output = new RecordOutput(this, terminal);
        data = new DataArguments(this, terminal);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "predict out/strip --start examples/strip-8N.csv --duration 0.2 --out predicted.csv",
        "predict out/rod --start rod.csv --from 8 --duration 8 --out later.npy",
    ];

    protected override void Run(ParseResult parsed) => output.Write(parsed, parsed.GetValue(AsJson), () =>
    {
        var time = parsed.GetRequiredValue(duration)!.Value;
        if (!(time >= 0)) throw new InputException($"--duration is {time}, but must be zero or more.");
        var (model, path) = (ModelFile.Read(parsed.GetRequiredValue(modelPath)), parsed.GetRequiredValue(start));
        var records = DataReader.Read([path], data.Read(parsed));
        if (records.Count > 1) throw new InputException($"{path}: it holds {records.Count} records. Choose the one to start from with --records.");

        var opening = records[0].Matching(model.Channels, "the model", terminal.Warn);
        var predicted = Prediction.predict(
            model.Measuring(data.QuantityOf(parsed) ?? model.Quantity), opening, time, done => terminal.Progress("Predicting", done), terminal.Warn);
        var known = opening.Channels.ToHashSet();
        return predicted.Matching([.. records[0].Channels.Where(known.Contains)], path, terminal.Warn);
    });
}

using System.CommandLine;
using LOpInf.Formats;
using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Client;

internal sealed class PredictCommand : Subcommand
{
    private readonly Terminal terminal;
    private readonly Argument<string> modelPath;
    private readonly Option<string> start;
    private readonly Option<double?> duration;
    private readonly RecordOutput output;
    private readonly DataArguments data;
    private readonly DeviceArgument device;

    public PredictCommand(Terminal terminal) : base("predict", "Simulate a model from the opening samples of a record.")
    {
        this.terminal = terminal;
        modelPath = Operand<string>("MODEL", "model.npz, or its folder.", ArgumentArity.ExactlyOne);
        start = Text("--start", "DATA", "A record. Its first period at most gives the starting state.", required: true);
        duration = Number<double>("--duration", "T", "The time to simulate.", required: true);
        output = new RecordOutput(this, terminal);
        data = new DataArguments(this, terminal);
        device = new DeviceArgument(this, manyAtOnce: false);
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
        var (backend, path, options) = (device.Read(parsed), parsed.GetRequiredValue(start), data.Read(parsed));
        var (model, given) = (ModelFile.Read(parsed.GetRequiredValue(modelPath)), Single(path, options));

        // Fewer channels than the model has are the ones to write. The state is still found from all.
        var names = model.Channels.Select(channel => channel.Name).ToHashSet();
        var fewer = options.Channels is not null && names.IsProperSupersetOf(given.Channels.Select(channel => channel.Name));
        var opening = (fewer ? Single(path, options with { Channels = null, Note = _ => { } }) : given).Matching(model.Channels, "the model", terminal.Warn);
        var places = opening.Channels.Index().ToDictionary(channel => channel.Item.Name, channel => channel.Index);
        return Prediction.stream(
            model.Measuring(data.QuantityOf(parsed) ?? model.Quantity), opening,
            [.. given.Channels.Where(channel => places.ContainsKey(channel.Name)).Select(channel => places[channel.Name])], time,
            new(backend, done => terminal.Progress("Predicting", done)), terminal.Warn);
    });

    private static Record Single(string path, DataOptions options) => DataReader.Read([path], options) switch
    {
        [var one] => one,
        var records => throw new InputException($"{path}: it holds {records.Count} records. Choose the one to start from with --records."),
    };
}

using System.CommandLine;
using LOpInf.Formats;
using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Client;

internal sealed class PredictCommand : Subcommand
{
    private const int StepsPerPeriod = 64;

    private readonly Terminal terminal;
    private readonly Argument<string> modelPath;
    private readonly Option<string> start,
        state,
        force;
    private readonly Option<double?> duration;
    private readonly RecordOutput output;
    private readonly ScaleArguments scale;
    private readonly DataArguments data;
    private readonly DeviceArgument device;

    public PredictCommand(Terminal terminal)
        : base("predict", "Simulate a model from the opening samples of a record, from a state, or under forces.")
    {
        this.terminal = terminal;
        modelPath = Operand<string>("MODEL", "model.npz, or its folder.", ArgumentArity.ExactlyOne);
        start = Text("--start", "DATA", "A record of free motion. Its first period at most gives the starting state.");
        state = Text(
            "--state",
            "FILE",
            "In place of --start: a table of the channels with a row of displacements and a row of velocities. --dt gives the step."
        );
        force = Text(
            "--force",
            "FILE",
            "A record of forces in N, named as the channels where they act. Alone, it starts from rest."
        );
        duration = Number<double>("--duration", "T", "The time to simulate.", required: true);
        output = new RecordOutput(this, terminal);
        scale = new ScaleArguments(this);
        data = new DataArguments(this, terminal);
        device = new DeviceArgument(this, manyAtOnce: false);
    }

    public override IReadOnlyList<string> Examples =>
        [
            "predict out/strip --start examples/strip-8N.csv --duration 0.2 --out predicted.csv",
            "predict out/rod --start rod.csv --from 8 --duration 8 --channels q1,q15 --out later.npy",
            "predict out/rig --state state.csv --force hammer.csv --mass 1.8 --duration 2 --out hit.mat",
        ];

    protected override void Run(ParseResult parsed) => output.Write(parsed, parsed.GetValue(AsJson), () =>
        {
            var time = parsed.GetRequiredValue(duration)!.Value;
            if (!(time >= 0))
                throw new InputException($"--duration is {time}, but must be zero or more.");
            var (backend, options, model) = (
                device.Read(parsed),
                data.Read(parsed),
                ModelFile.Read(parsed.GetRequiredValue(modelPath))
            );
            var measuring = model.Measuring(data.QuantityOf(parsed) ?? model.Quantity);
            var forces = parsed.GetValue(force) is { } loads ? Single(loads, new() { Note = terminal.Note }) : null;
            var (outset, chosen) = (parsed.GetValue(start), parsed.GetValue(state)) switch
            {
                ({ } path, null) => FromRecord(measuring, path, options),
                (null, var path) when path is not null || forces is not null => FromState(model, path, forces, options),
                _ => throw new InputException(
                    "Say where to start: give one of --start and --state, or --force alone to start from rest."
                ),
            };
            if (forces is not null)
            {
                var (gain, origin) = scale.Read(parsed, model) ?? throw ScaleArguments.Missing();
                terminal.Note(origin);
                if (forces.Times[^1] <= outset.Time || forces.Times[0] >= outset.Time + time)
                    terminal.Warn(
                        $"{forces.Source}: its times lie outside the prediction, which starts at t = {outset.Time:G6}."
                    );
                measuring = measuring.Under(Loads.ofRecord(model, gain, outset.Time, forces));
            }
            return Prediction.stream(
                measuring,
                outset,
                chosen,
                time,
                new(backend, done => terminal.Progress("Predicting", done)),
                terminal.Warn
            );
        });

    private static Record Single(string path, DataOptions options) =>
        DataReader.Read([path], options) switch
        {
            [var one] => one,
            var records => throw new InputException(
                $"{path}: it holds {records.Count} records. Choose the one to start from with --records."
            ),
        };

    private (Outset, int[]) FromRecord(Model model, string path, DataOptions options)
    {
        // Fewer channels than the model has are the ones to write. The state is still found from all.
        var (given, names) = (Single(path, options), model.Channels.Select(channel => channel.Name).ToHashSet());
        var fewer = options.Channels is not null && names.IsProperSupersetOf(given.Channels.Select(channel => channel.Name));
        var opening = (fewer ? Single(path, options with { Channels = null, Note = _ => { } }) : given).Matching(
            model.Channels,
            "the model",
            terminal.Warn
        );
        var places = opening.Channels.Index().ToDictionary(channel => channel.Item.Name, channel => channel.Index);
        return (
            Outset.Of(model, opening),
            [.. given.Channels.Where(channel => places.ContainsKey(channel.Name)).Select(channel => places[channel.Name])]
        );
    }

    private (Outset, int[]) FromState(Model model, string? path, Record? forces, DataOptions options)
    {
        options.Check();
        var step = options.Step
            ?? (
                forces is { Samples: > 1 }
                    ? Math.Min(forces.Step, 4 * model.Extent.Period / StepsPerPeriod)
                    : model.Extent.Period / StepsPerPeriod
            );
        if (options.Step is null)
            terminal.Note($"Rows are {step:G6} s apart. --dt changes that.");
        var rows = path is null
            ? null
            : Single(
                    path,
                    new()
                    {
                        Step = 1,
                        Samples = options.Samples,
                        Note = terminal.Note,
                    }
                )
                .Matching(model.Channels, "the model", terminal.Warn);
        if (rows is { Samples: not 2 })
            throw new InputException(
                $"{path}: it has {rows.Samples} rows, but a state has two: the displacements, then the velocities."
            );
        var rest = model.Measuring(Quantity.Displacement).Offset;
        return (
            Outset.Of(model, rows?.Values.Column(0) ?? rest, rows?.Values.Column(1) ?? 0 * rest, forces?.Times[0] ?? 0, step),
            Selection.Channels(options.Channels, model.Channels, "The model")
        );
    }
}

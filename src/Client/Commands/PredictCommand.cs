using System.CommandLine;
using LOpInf.Formats;
using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Client;

internal sealed class PredictCommand : Subcommand
{
    // Without --dt, rows are this close, which draws a smooth curve. Under forces they follow the force's own samples,
    // but are never fewer than the minimum.
    private const int RowsPerPeriod = 64;
    private const int MinRowsPerPeriod = 16;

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

    protected override void Run(ParseResult parsed) => output.Write(parsed, parsed.GetValue(AsJson), () => Predict(parsed));

    private static Record ReadOne(string path, DataOptions options) =>
        DataReader.Read([path], options) switch
        {
            [var one] => one,
            var records => throw new InputException(
                $"{path}: it holds {records.Count} records. Choose the one to start from with --records."
            ),
        };

    private RecordStream Predict(ParseResult parsed)
    {
        var time = parsed.GetRequiredValue(duration)!.Value;
        if (!(time >= 0))
            throw new InputException($"--duration is {time}, but must be zero or more.");
        var backend = device.Read(parsed);
        var options = data.Read(parsed);
        var model = ModelFile.Read(parsed.GetRequiredValue(modelPath));
        var simulated = data.QuantityOf(parsed) is { } quantity ? model.Measuring(quantity) : model;
        var forces = parsed.GetValue(force) is { } forceFile ? ReadOne(forceFile, new() { Note = terminal.Note }) : null;

        var (initial, channels) = (parsed.GetValue(start), parsed.GetValue(state)) switch
        {
            ({ } path, null) => FromRecord(simulated, path, options),
            (null, var path) when path is not null || forces is not null => FromState(model, path, forces, options),
            _ => throw new InputException(
                "Say where to start: give one of --start and --state, or --force alone to start from rest."
            ),
        };
        if (forces is not null)
        {
            simulated = Driven(simulated, forces, parsed);
            forces = forces.Matching(simulated.Inputs, "the model", terminal.Warn);
            if (forces.Times[^1] <= initial.Time || forces.Times[0] >= initial.Time + time)
                terminal.Warn($"{forces.Source}: its times lie outside the prediction, which starts at t = {initial.Time:G6}.");
        }

        var execution = new Integration.ExecutionOptions(backend, done => terminal.Progress("Predicting", done));
        return Prediction.stream(simulated, initial, forces, channels, time, execution, terminal.Warn);
    }

    /// <summary>A model with inputs of its own knows their scale. One of free motion must be told it.</summary>
    private Model Driven(Model model, Record forces, ParseResult parsed)
    {
        if (model.Inputs.Length > 0)
            return model;
        var forceScale = scale.Read(parsed, model) ?? throw ScaleArguments.Missing();
        terminal.Note(forceScale.Explanation);
        return Loads.drivenBy(model, forceScale.Gain, forces);
    }

    private (InitialState, int[]) FromRecord(Model model, string path, DataOptions options)
    {
        // Fewer channels than the model has are the ones to write. The state is still found from all.
        var given = ReadOne(path, options);
        var modelNames = model.Channels.Select(channel => channel.Name).ToHashSet();
        var givenNames = given.Channels.Select(channel => channel.Name);
        var isSubset = options.Channels is not null && modelNames.IsProperSupersetOf(givenNames);
        var whole = isSubset ? ReadOne(path, options with { Channels = null, Note = _ => { } }) : given;

        var opening = whole.Matching(model.Channels, "the model", terminal.Warn);
        var places = opening.Channels.Index().ToDictionary(channel => channel.Item.Name, channel => channel.Index);
        int[] written = [.. givenNames.Where(places.ContainsKey).Select(name => places[name])];
        return (InitialState.Of(model, opening), written);
    }

    /// <param name="path">Null starts from rest.</param>
    private (InitialState, int[]) FromState(Model model, string? path, Record? forces, DataOptions options)
    {
        options.Check();
        var step = options.Step ?? DefaultStep(model.Range.Period, forces);
        var rows = path is null ? null : ReadState(model, path, options.Samples);
        var rest = model.Outputs.Rest;
        var displacements = rows?.Values.Column(0) ?? rest;
        var velocities = rows?.Values.Column(1) ?? 0 * rest;
        var initial = InitialState.Of(model, displacements, velocities, forces?.Times[0] ?? 0, step);
        return (initial, Selection.Channels(options.Channels, model.Channels, "The model"));
    }

    private double DefaultStep(double period, Record? forces)
    {
        var step = forces is { Samples: > 1 } ? Math.Min(forces.Step, period / MinRowsPerPeriod) : period / RowsPerPeriod;
        terminal.Note($"Rows are {step:G6} s apart. --dt changes that.");
        return step;
    }

    private Record ReadState(Model model, string path, SampleAxis? samples)
    {
        // The table has no times, so any step will do.
        var options = new DataOptions
        {
            Step = 1,
            Samples = samples,
            Note = terminal.Note,
        };
        var rows = ReadOne(path, options).Matching(model.Channels, "the model", terminal.Warn);
        return rows.Samples == 2
            ? rows
            : throw new InputException(
                $"{path}: it has {rows.Samples} rows, but a state has two: the displacements, then the velocities."
            );
    }
}

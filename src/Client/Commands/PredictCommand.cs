using System.CommandLine;
using LOpInf.Formats;
using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Client;

internal sealed class PredictCommand : Subcommand
{
    private readonly Terminal terminal;
    private readonly Argument<string> modelPath;
    private readonly Option<string> start,
        state,
        force,
        band;
    private readonly ParameterArgument parameters;
    private readonly Option<double?> duration;
    private readonly RecordOutput output;
    private readonly ScaleArguments scale;
    private readonly DataArguments data;
    private readonly DeviceArgument device;

    public PredictCommand(Terminal terminal)
        : base("predict", "Simulate a model in time: from the first samples of a record, from a given state, or under forces.")
    {
        this.terminal = terminal;
        modelPath = Operand<string>("MODEL", "model.npz, or its folder.", ArgumentArity.ExactlyOne);
        start = Text("--start", "DATA", "A record whose first samples give the initial state.");
        state = Text(
            "--state",
            "FILE",
            "In place of --start: a table of the channels with a row of displacements and a row of velocities. "
                + "--dt gives the step."
        );
        force = Text(
            "--force",
            "FILE",
            "A record of the model's inputs, or of forces in N named as the channels where they act. Alone, it starts from rest."
        );
        duration = Number<double>("--duration", "T", "The time to simulate, in seconds.", required: true);
        output = new RecordOutput(this, terminal);
        band = Text("--uncertainty", "FILE", "Where to write the half-width of a 90% band, laid out like --out.");
        parameters = ParameterArgument.OfModel(this);
        scale = new ScaleArguments(this);
        data = new DataArguments(this, terminal);
        device = new DeviceArgument(this, manyAtOnce: false);
    }

    public override IReadOnlyList<string> Examples =>
        [
            "predict out/strip --start examples/strip-8N.csv --duration 0.2 --out predicted.csv",
            "predict out/rod --start rod.csv --from 8 --duration 8 --channels q1,q15 --out later.npy",
            "predict out/heated --parameter temperature=50 --start warm.csv --duration 1 --out warm.npy --uncertainty band.npy",
            "predict out/shaker --force sweep.csv --duration 10 --out swept.csv",
            "predict out/rig --state state.csv --force hammer.csv --mass 1.8 --duration 2 --out hit.mat",
        ];

    public override IReadOnlyList<OptionGroup> Groups =>
        [
            OptionGroup.Usual("--start", "--force", "--state", "--duration", "--out", "--uncertainty", "--parameter"),
            new("The scale of --force, for a model without inputs", ScaleArguments.ScaleNames),
            new("Where the point of --calibrate was measured", ScaleArguments.ExcitationNames),
            OptionGroup.DataChoice,
            OptionGroup.DataReading,
            OptionGroup.Computing,
        ];

    protected override void Run(ParseResult parsed)
    {
        var bandPath = parsed.GetValue(band);
        RecordStream[] Streams()
        {
            var backend = device.Read(parsed, terminal.Warn);
            Integration.ExecutionOptions Showing(string stage) => new(backend, done => terminal.Progress(stage, done));

            var course = CourseOf(parsed);
            var motion = Prediction.along(course, Showing("Predicting"), terminal.Warn);
            if (bandPath is null)
                return [motion];
            if (course.Model.Uncertainty?.Value.Samples.Value is [])
            {
                terminal.Note(
                    "This model has no uncertainty of its coefficients, "
                        + "so the band covers only its fitting error and the initial state."
                );
            }
            return [motion, ErrorBand.along(course, Showing("Simulating the uncertainty"))];
        }

        output.Write(parsed, parsed.GetValue(AsJson), bandPath, Streams);
    }

    private static Record ReadOne(string path, DataOptions options) =>
        DataReader.ReadTests([path], options) switch
        {
            [var one] => one,
            var records => throw new InputException(
                $"{path}: it holds {records.Count} records. Choose the one to start from with --records."
            ),
        };

    private Prediction.Course CourseOf(ParseResult parsed)
    {
        var time = parsed.GetRequiredValue(duration)!.Value;
        if (!(time >= 0))
            throw new InputException($"--duration is {time}, but must be zero or more.");
        var options = data.Read(parsed) with { Epoch = new() };
        var model = parameters.Set(parsed, ModelFile.Read(parsed.GetRequiredValue(modelPath)), terminal);
        var simulated = options.Quantity is { } quantity ? model.Measuring(quantity) : model;
        var startPath = parsed.GetValue(start);
        var statePath = parsed.GetValue(state);
        var forcePath = parsed.GetValue(force);
        if ((startPath, statePath, forcePath) is (null, null, null) or (not null, not null, _))
            throw new InputException("Say where to start: give one of --start and --state, or --force alone to start from rest.");

        var forces = forcePath is null ? null : ReadForces(forcePath, model, startPath, options);
        var (opening, channels) = startPath is null
            ? (null, Selection.Channels(options.Channels, model.Channels, "The model"))
            : ReadOpening(model, startPath, options);
        var hasInputs = model.Inputs.Length > 0;
        var initial =
            opening is null ? FromState(model, statePath, forces, options)
            : hasInputs && forces is not null ? Drive.fromOpening(simulated, opening, forces)
            : InitialState.Of(simulated, opening);

        WarnIfIgnored(parsed, hasInputs);
        if (forces is null)
            forces = hasInputs ? InputsOf(opening, initial.Time + time) : null;
        else if (hasInputs)
            time = Drive.duration(forces, initial.Time, time);
        else
            simulated = DrivenAtChannels(simulated, forces, initial.Time, time, parsed);

        return new(simulated, initial, forces, channels, time);
    }

    private void WarnIfIgnored(ParseResult parsed, bool hasInputs)
    {
        var ignored = new IgnoredOptions(parsed, terminal);
        var hasForce = parsed.GetValue(force) is not null;
        var hasState = parsed.GetValue(state) is not null;
        if (hasInputs)
        {
            scale.WarnIfGiven(parsed, ignored);
            ignored.Warn(
                ScaleArguments.ExcitationNames,
                "forces act at the model's inputs. Choose the channels to write with --channels."
            );
        }
        else if (!hasForce)
        {
            ignored.Warn(
                [.. ScaleArguments.ScaleNames, .. ScaleArguments.ExcitationNames],
                "no force acts. Give one with --force."
            );
        }
        else if (!ignored.IsTyped("--calibrate"))
        {
            ignored.Warn(
                ScaleArguments.ExcitationNames,
                "there is no measured point to describe. Give one with --calibrate. "
                    + "Each column of --force acts at the channel of its name."
            );
        }

        if (parsed.GetValue(start) is null)
        {
            ignored.Warn(
                UnusedWithoutStart(hasInputs, hasForce, hasState),
                "there is no starting record to read. Give one with --start."
            );
        }
        if (!hasState)
            data.WarnIfIgnored(parsed);
    }

    /// <summary>The data options that neither a state nor a force has a use for, as <see cref="ForceFile"/> reads that.</summary>
    private static string[] UnusedWithoutStart(bool hasInputs, bool hasForce, bool hasState)
    {
        if (hasForce && hasInputs)
            return ["--until"];
        string[] ofTimes = hasForce ? [] : ["--time", "--time-unit"];
        string[] ofTables = hasState ? [] : ["--samples", "--units"];
        return ["--from", "--until", "--band", "--records", "--var", "--inputs", "--axes", .. ofTimes, .. ofTables];
    }

    /// <summary>What chooses a part of the starting record does not apply to a force in another file.</summary>
    private static Record ReadForces(string path, Model model, string? startPath, DataOptions options)
    {
        var isApart = startPath is not null && Path.GetFullPath(startPath) != Path.GetFullPath(path);
        return ForceFile.Read(path, model, isApart ? options with { From = null, Records = null, Variables = null } : options);
    }

    /// <summary>
    /// Without --force, a model with inputs is driven by those of the starting record, for as long as they last.
    /// </summary>
    private Record? InputsOf(Record? opening, double end)
    {
        if (opening?.Inputs is not { } inputs)
        {
            terminal.Note("The model's inputs are taken as zero. --force gives them.");
            return null;
        }
        var after = inputs.Times[^1] + inputs.Step < end ? $", and are zero after t = {inputs.Times[^1]:G6}" : "";
        terminal.Note($"The inputs are those of {opening.Source}{after}. --force gives others.");
        return inputs;
    }

    /// <summary>A model of free motion must be told the scale of forces.</summary>
    private Model DrivenAtChannels(Model model, Record forces, double origin, double time, ParseResult parsed)
    {
        var forceScale = scale.Read(parsed, model) ?? throw Calibration.missingScale();
        terminal.Note(forceScale.Explanation);
        return Drive.atChannels(model, forceScale.Gain, forces, origin, time, terminal.Warn);
    }

    /// <summary>The record in the model's channels, and the places of those to write.</summary>
    private (Record?, int[]) ReadOpening(Model model, string path, DataOptions given)
    {
        // Fewer channels than the model has are the ones to write. The state is still found from all.
        var options = given.For(model);
        var chosen = ReadOne(path, options);
        var modelNames = model.Channels.Select(channel => channel.Name).ToHashSet();
        var chosenNames = chosen.Channels.Select(channel => channel.Name);
        var isSubset = options.Channels is not null && modelNames.IsProperSupersetOf(chosenNames);
        var whole = isSubset ? ReadOne(path, options with { Channels = null, Note = _ => { } }) : chosen;

        var opening = DataReader.MatchedTo(model, whole, options with { Note = terminal.Warn });
        var places = opening.Channels.Index().ToDictionary(channel => channel.Item.Name, channel => channel.Index);
        return (opening, [.. chosenNames.Where(places.ContainsKey).Select(name => places[name])]);
    }

    /// <param name="path">Null starts from rest.</param>
    private InitialState FromState(Model model, string? path, Record? forces, DataOptions options)
    {
        options.Check();
        var step = options.TimeStep ?? DefaultStep(model, forces);
        var rows = path is null ? null : ReadState(model, path, options.Samples);
        var rest = model.Outputs.Rest;
        var displacements = rows?.Values.Column(0) ?? rest;
        var velocities = rows?.Values.Column(1) ?? 0 * rest;
        var initial = InitialState.Of(model, displacements, velocities, forces?.Times[0] ?? 0, step);
        var written = Array.ConvertAll(model.Channels, own => Quantities.converted(own, options.Quantity ?? own.Quantity));
        return initial.WithChannels(written);
    }

    private double DefaultStep(Model model, Record? forces)
    {
        if (forces is not null && model.Inputs.Length > 0)
            return Drive.fromRest(model, forces).Step;
        var step = Drive.defaultStep(model, forces);
        terminal.Note($"The time step of the output is {step:G6} s. --dt changes that.");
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

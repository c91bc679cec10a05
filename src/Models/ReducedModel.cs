using LOpInf.Formats;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf;

/// <summary>
/// A learned model of a structure. It never changes, and may be used from several threads. One that has parameters needs their
/// values to simulate: from <see cref="At"/>, or from the recording that it is given.
/// </summary>
public sealed class ReducedModel
{
    private readonly Model inner;
    private readonly Lazy<(double Frequency, double DampingRatio)[]> modes;
    private readonly Lazy<Mode[]> halfWidths;

    internal ReducedModel(Model inner)
    {
        this.inner = inner;
        modes = new(() => [.. Modes.ofModel(inner).Select(mode => (mode.Linear.Frequency, mode.Linear.DampingRatio))]);
        halfWidths = new(() => Intervals.ofModes(inner.AtMiddle()));
    }

    /// <summary>The number of coordinates.</summary>
    public int Rank => inner.Rank;

    /// <summary>The name of each channel.</summary>
    public IReadOnlyList<string> Channels => [.. inner.Channels.Select(channel => channel.Name)];

    /// <summary>What each channel measures: displacement, velocity or acceleration.</summary>
    public IReadOnlyList<string> Quantities => QuantityNames.Of(inner.Channels);

    /// <summary>The name of each input. A model of free motion has none.</summary>
    public IReadOnlyList<string> Inputs => [.. inner.Inputs.Select(input => input.Name)];

    /// <summary>The range that each parameter was learned over. Empty where there are none, and once they are set.</summary>
    public IReadOnlyDictionary<string, (double Lowest, double Highest)> Parameters =>
        inner.Parameters.ToDictionary(parameter => parameter.Name, parameter => (parameter.Lowest, parameter.Highest));

    /// <summary>Of each mode at small motion, in Hz, ascending. Parameters that are not set count as in mid-range.</summary>
    public IReadOnlyList<double> Frequencies => [.. modes.Value.Select(mode => mode.Frequency)];

    /// <summary>Of each mode at small motion.</summary>
    public IReadOnlyList<double> DampingRatios => [.. modes.Value.Select(mode => mode.DampingRatio)];

    /// <summary>Of a 90% interval about each frequency, in Hz. Empty where the model has no posterior.</summary>
    public IReadOnlyList<double> FrequencyHalfWidths => [.. halfWidths.Value.Select(mode => mode.Linear.Frequency)];

    /// <summary>The same for the damping ratios.</summary>
    public IReadOnlyList<double> DampingRatioHalfWidths => [.. halfWidths.Value.Select(mode => mode.Linear.DampingRatio)];

    /// <summary>Reads model.npz, given the file or its folder.</summary>
    /// <exception cref="ArgumentException">It is missing or damaged.</exception>
    public static ReducedModel Load(string path) => new(Failures.Translated(() => ModelFile.Read(path)));

    /// <summary>Writes the file that the command line reads. A failure leaves an earlier file as it was.</summary>
    public void Save(string path) =>
        Failures.Translated(() => AtomicFiles.Write((path, stream => ModelFile.Write(stream, inner))));

    /// <summary>The model at a value of each of its parameters, which then has none.</summary>
    /// <param name="values">By the parameters' names.</param>
    /// <param name="warn">Told where a value lies outside its range.</param>
    /// <exception cref="ArgumentException">A value is missing, unknown, or so far out that the model breaks down.</exception>
    public ReducedModel At(IReadOnlyDictionary<string, double> values, Action<string>? warn = null) =>
        new(Set([.. values.Select(pair => new ParameterValue(pair.Key, pair.Value))], warn));

    /// <summary>
    /// Simulates from the state at a record's first sample, which its opening gives, at that record's step.
    /// The record's inputs, if it has any, act for as long as they last.
    /// </summary>
    /// <param name="start">Its channels are matched by name.</param>
    /// <param name="duration">In seconds.</param>
    /// <param name="warn">Told where the motion leaves the training range.</param>
    /// <exception cref="ArgumentException">The record does not fit the model.</exception>
    /// <exception cref="InvalidOperationException">The model is unstable from this start.</exception>
    public Recording Predict(Recording start, double duration, Action<string>? warn = null)
    {
        var opening = Failures.Translated(() => Matched(start, warn));
        var model = For(start, warn);
        return Run(model, () => InitialState.Of(model, opening), opening.Inputs, duration, warn);
    }

    /// <summary>Simulates a model that has inputs under a history of them, until that ends.</summary>
    /// <param name="inputs">Its channels are matched to the model's inputs by name, and others are ignored.</param>
    /// <param name="start">
    /// Its opening gives the starting state and the step. Null starts from rest, with a row for each sample.
    /// </param>
    /// <param name="warn">Told where the motion leaves the training range.</param>
    /// <exception cref="ArgumentException">The model has no inputs, or a record does not fit it.</exception>
    /// <exception cref="InvalidOperationException">The model is unstable under these inputs.</exception>
    public Recording PredictForced(Recording inputs, Recording? start = null, Action<string>? warn = null)
    {
        var force = Failures.Translated(() => RecordInputs.Of(inner, inputs.Inner, warn ?? (_ => { })));
        var model = For(start?.Inner.Parameters is [_, ..] ? start : inputs, warn);
        var initial = Failures.Translated(() =>
            start is null ? Drive.fromRest(model, force) : Drive.fromOpening(model, Matched(start, warn), force)
        );
        return Run(model, () => initial, force, force.Times[^1] - initial.Time, warn);
    }

    /// <summary>Simulates steps + 1 samples from a displacement and a velocity of each channel.</summary>
    /// <exception cref="ArgumentException">The state does not fit the model.</exception>
    /// <exception cref="InvalidOperationException">The model is unstable from this start.</exception>
    public Recording Simulate(double[] displacements, double[] velocities, double step, int steps, Action<string>? warn = null) =>
        displacements.Length == inner.Channels.Length
        && velocities.Length == inner.Channels.Length
        && displacements.Concat(velocities).Append(step).All(double.IsFinite)
        && step > 0
            ? Run(
                Set([], warn),
                () => InitialState.Of(inner, CreateVector.Dense(displacements), CreateVector.Dense(velocities), 0, step),
                inputs: null,
                steps * step,
                warn
            )
            : throw new ArgumentException(
                $"Give {inner.Channels.Length} finite displacements and velocities, and a step above zero."
            );

    private Record Matched(Recording start, Action<string>? warn) =>
        DataReader.MatchedTo(inner, start.Inner, new() { Note = warn ?? (_ => { }) });

    private Model Set(ParameterValue[] setting, Action<string>? warn) =>
        Failures.Translated(() =>
        {
            var model = inner.At(setting);
            if (inner.Extrapolation(setting) is { } warning)
                warn?.Invoke(warning.Value);
            return model;
        });

    private Model For(Recording recording, Action<string>? warn) =>
        inner.Parameters is [] ? inner : Set(recording.Inner.Parameters, warn);

    private static Recording Run(Model model, Func<InitialState> start, Record? inputs, double duration, Action<string>? warn)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(duration);
        int[] all = [.. Enumerable.Range(0, model.Channels.Length)];
        var course = Failures.Translated(() => new Prediction.Course(model, start(), inputs, all, duration));
        var motion = Failures.Translated(() => Prediction.along(course, Integration.quietly, warn ?? (_ => { })).ToRecord());
        return new(motion.At(model.Setting)) { Course = course };
    }
}

using LOpInf.Formats;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf;

/// <summary>A learned model of a structure. It never changes, and may be used from several threads.</summary>
public sealed class ReducedModel
{
    private readonly Model inner;
    private readonly Lazy<(double Frequency, double DampingRatio)[]> modes;

    internal ReducedModel(Model inner)
    {
        this.inner = inner;
        modes = new(() => [.. Modes.ofModel(inner).Select(mode => (mode.Linear.Frequency, mode.Linear.DampingRatio))]);
    }

    /// <summary>The number of coordinates.</summary>
    public int Rank => inner.Rank;

    /// <summary>The name of each channel.</summary>
    public IReadOnlyList<string> Channels => [.. inner.Channels.Select(channel => channel.Name)];

    /// <summary>Of each mode at small motion, in Hz, ascending.</summary>
    public IReadOnlyList<double> Frequencies => [.. modes.Value.Select(mode => mode.Frequency)];

    /// <summary>Of each mode at small motion.</summary>
    public IReadOnlyList<double> DampingRatios => [.. modes.Value.Select(mode => mode.DampingRatio)];

    /// <summary>Reads model.npz, given the file or its folder.</summary>
    /// <exception cref="ArgumentException">It is missing or damaged.</exception>
    public static ReducedModel Load(string path) => new(Failures.Translated(() => ModelFile.Read(path)));

    /// <summary>Writes the file that the command line reads. A failure leaves an earlier file as it was.</summary>
    public void Save(string path) =>
        Failures.Translated(() => AtomicFiles.Write((path, stream => ModelFile.Write(stream, inner))));

    /// <summary>
    /// Simulates from the state at a record's first sample, which its first period at most gives, at that record's step.
    /// </summary>
    /// <param name="start">Its channels are matched by name.</param>
    /// <param name="duration">In seconds.</param>
    /// <param name="warn">Told where the motion leaves the training range.</param>
    /// <exception cref="ArgumentException">The record does not fit the model.</exception>
    /// <exception cref="InvalidOperationException">The model is unstable from this start.</exception>
    public Recording Predict(Recording start, double duration, Action<string>? warn = null) =>
        Run(() => InitialState.Of(inner, start.Inner.Matching(inner.Channels, "the model", warn ?? (_ => { }))), duration, warn);

    /// <summary>Simulates steps + 1 samples from a displacement and a velocity of each channel.</summary>
    /// <exception cref="ArgumentException">The state does not fit the model.</exception>
    /// <exception cref="InvalidOperationException">The model is unstable from this start.</exception>
    public Recording Simulate(double[] displacements, double[] velocities, double step, int steps, Action<string>? warn = null) =>
        displacements.Length == inner.Channels.Length
        && velocities.Length == inner.Channels.Length
        && displacements.Concat(velocities).Append(step).All(double.IsFinite)
        && step > 0
            ? Run(
                () => InitialState.Of(inner, CreateVector.Dense(displacements), CreateVector.Dense(velocities), 0, step),
                steps * step,
                warn
            )
            : throw new ArgumentException(
                $"Give {inner.Channels.Length} finite displacements and velocities, and a step above zero."
            );

    private Recording Run(Func<InitialState> start, double duration, Action<string>? warn)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(duration);
        return new(Failures.Translated(() => Prediction.free(inner, start(), duration, warn ?? (_ => { }))));
    }
}

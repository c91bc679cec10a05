using LOpInf.Formats;
using LOpInf.Mechanics;

namespace LOpInf;

/// <summary>The steady response that was measured at one level of force. It never changes.</summary>
public sealed class MeasuredSweep
{
    /// <summary>Copies a sweep from arrays.</summary>
    /// <param name="frequencies">In Hz, in any order.</param>
    /// <param name="amplitudes">One for each frequency, in the unit of the observed channel.</param>
    /// <param name="phases">One for each frequency, in degrees. Null where they were not measured.</param>
    /// <exception cref="ArgumentException">The arrays do not fit each other, or a value is out of range.</exception>
    public MeasuredSweep(double[] frequencies, double[] amplitudes, double[]? phases = null)
    {
        if (frequencies.Length == 0 || amplitudes.Length != frequencies.Length)
            throw new ArgumentException("Give at least one frequency, and an amplitude for each.", nameof(amplitudes));
        if (phases is not null && (phases.Length != frequencies.Length || !phases.All(double.IsFinite)))
            throw new ArgumentException("Give a finite phase for each frequency, or null.", nameof(phases));
        Failures.Translated(() => Magnitudes.requirePositive("Frequencies and amplitudes", frequencies.Concat(amplitudes)));
        Inner = new("The sweep", [.. frequencies], [.. amplitudes], phases?.ToArray());
    }

    private MeasuredSweep(MeasuredResponse inner) => Inner = inner;

    /// <summary>In Hz.</summary>
    public IReadOnlyList<double> Frequencies => Inner.Frequencies.AsReadOnly();

    /// <summary>At each frequency.</summary>
    public IReadOnlyList<double> Amplitudes => Inner.Amplitudes.AsReadOnly();

    /// <summary>At each frequency, in degrees. Empty where they were not measured.</summary>
    public IReadOnlyList<double> Phases => (Inner.Phases ?? []).AsReadOnly();

    internal MeasuredResponse Inner { get; }

    /// <summary>Reads a text table of frequency, amplitude and, optionally, phase in degrees.</summary>
    /// <param name="path">Of the table.</param>
    /// <param name="toHertz">The factor that turns its frequencies into Hz.</param>
    /// <exception cref="ArgumentException">The file or the factor cannot be used.</exception>
    public static MeasuredSweep Read(string path, double toHertz = 1) =>
        Magnitudes.isPositive(toHertz)
            ? new(Failures.Translated(() => MeasuredResponseFile.Read(path, toHertz)))
            : throw new ArgumentException($"The factor is {toHertz}, but must be {Magnitudes.positiveRule()}.", nameof(toHertz));
}

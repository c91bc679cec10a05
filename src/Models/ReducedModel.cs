using LOpInf.Formats;
using LOpInf.Mechanics;

namespace LOpInf;

/// <summary>
/// A learned model of a structure. It never changes, and may be used from several threads. One that has parameters needs their
/// values to simulate: from <see cref="At"/>, or from the recording that it is given. Until then, its description is that
/// in the middle of their ranges.
/// </summary>
public sealed partial class ReducedModel
{
    private readonly Model inner;
    private readonly Lazy<(double Frequency, double DampingRatio)[]> modes;
    private readonly Lazy<Mode[]> halfWidths;
    private readonly Lazy<Mode[]> nonlinearModes;
    private readonly Lazy<Part[]> parts;

    internal ReducedModel(Model inner)
    {
        this.inner = inner;
        modes = new(() => [.. Modes.ofModel(inner).Select(mode => (mode.Linear.Frequency, mode.Linear.DampingRatio))]);
        halfWidths = new(() => Intervals.ofModes(inner.AtMiddle()));
        nonlinearModes = new(() => new NonlinearModes(inner.AtMiddle()).All());
        parts = new(() => Parts.ofModel(inner));
    }

    /// <summary>The method that learned it, such as "auto".</summary>
    public string Method => inner.Provenance.Method;

    /// <summary>The number of coordinates.</summary>
    public int Rank => inner.Rank;

    /// <summary>The name of each channel.</summary>
    public IReadOnlyList<string> Channels => [.. inner.Channels.Select(channel => channel.Name)];

    /// <summary>The unit of each channel, which is empty where it is not known.</summary>
    public IReadOnlyList<string> Units => [.. inner.Channels.Select(channel => channel.Unit)];

    /// <summary>What each channel measures: displacement, velocity or acceleration.</summary>
    public IReadOnlyList<string> Quantities => QuantityNames.Of(inner.Channels);

    /// <summary>The name of each input. A model of free motion has none.</summary>
    public IReadOnlyList<string> Inputs => [.. inner.Inputs.Select(input => input.Name)];

    /// <summary>The unit of each input, which is empty where it is not known.</summary>
    public IReadOnlyList<string> InputUnits => [.. inner.Inputs.Select(input => input.Unit)];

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

    /// <summary>Of each mode alone with all terms, at its largest amplitude in the records, in Hz.</summary>
    public IReadOnlyList<double> FullAmplitudeFrequencies => [.. nonlinearModes.Value.Select(mode => mode.Large.Frequency)];

    /// <summary>The same for the damping ratios.</summary>
    public IReadOnlyList<double> FullAmplitudeDampingRatios =>
        [.. nonlinearModes.Value.Select(mode => mode.Large.DampingRatio)];

    /// <summary>The lines of its equations of motion, for people to read. Empty where they would be too long.</summary>
    public IReadOnlyList<string> Equations => [.. Mechanics.Equations.ofModel(inner)];

    /// <summary>Its stops, then its joints, then any smooth springs and dampers that act at one place.</summary>
    public IReadOnlyList<ModelElement> Elements => [.. parts.Value.Select(part => new ModelElement(part))];

    /// <summary>For each mode, the amplitude beyond which the model is an extrapolation.</summary>
    public IReadOnlyList<ModeAmplitude> TrainingRange => [.. ModeLimits.ofModel(inner).Select(one => new ModeAmplitude(one))];

    /// <summary>How many seconds of a record are used to estimate its initial state.</summary>
    public double Opening => inner.Range.Opening;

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
    public ReducedModel At(IReadOnlyDictionary<string, double> values, Action<string>? warn = null)
    {
        ParameterValue[] setting = [.. values.Select(pair => new ParameterValue(pair.Key, pair.Value))];
        return new(Failures.Translated(() => ParameterSettings.At(inner, setting, Messages.To(warn))));
    }

    /// <summary>
    /// Prepares recordings as for a fit, simulates each from its opening and its inputs, and scores the result. A model that
    /// diverges is a result too, and no exception.
    /// </summary>
    /// <param name="recordings">
    /// Their channels are matched by name. One without inputs is driven by its channels that are named as the model's inputs,
    /// and is free motion if it has none.
    /// </param>
    /// <exception cref="ArgumentException">There is no recording, or one does not fit the model or shows no motion.</exception>
    public ModelValidation Validate(params IEnumerable<Recording> recordings)
    {
        var given = Recording.AtLeastOne(recordings);
        return Failures.Translated(() => ModelValidation.Of(inner, given));
    }

    /// <summary>Computes the steady response to a sine force around one mode, and its backbone, by harmonic balance.</summary>
    /// <exception cref="ArgumentException">The settings do not fit the model, or its parameters are not set.</exception>
    /// <exception cref="InvalidOperationException">No steady response was found.</exception>
    public SteadyResponse Response(ResponseSettings? settings = null, CancellationToken cancellation = default) =>
        Failures.Translated(() => SteadyResponse.Of(inner.At([]), settings ?? new(), cancellation));
}

namespace LOpInf;

/// <summary>Which curves <see cref="ReducedModel.Response"/> computes. Nothing needs setting.</summary>
public sealed class ResponseSettings
{
    /// <summary>
    /// The amplitude of the force for each curve, in the unit of the model's input, or in N with a <see cref="Scale"/>.
    /// Null takes one for each measured sweep, or else three that span the training range.
    /// </summary>
    public IReadOnlyList<double>? Forces { get; init; }

    /// <summary>The lowest and the highest frequency, in Hz. Null takes those around the mode.</summary>
    public IReadOnlyList<double>? Range { get; init; }

    /// <summary>Where the force acts and the response is taken. Null takes the defaults.</summary>
    public SineExcitation? Excitation { get; init; }

    /// <summary>Only for a model of free motion. Without it, forces are relative to the largest.</summary>
    public ForceScaling? Scale { get; init; }

    /// <summary>
    /// Sweeps to compare the curves with, in their order. Without <see cref="Forces"/>, each gets a curve that is calibrated on
    /// its highest point.
    /// </summary>
    public IReadOnlyList<MeasuredSweep>? Measured { get; init; }
}

namespace LOpInf.Kernels;

/// <summary>A band matrix among the constants. A zero matrix has the bandwidth -1.</summary>
/// <param name="Blocks">Where a full matrix lies once more, as <see cref="Kernels.Blocks"/>, or -1.</param>
internal readonly record struct Band(int Reals, int Bandwidth, int Blocks);

/// <summary>Terms among the integer constants: for each, its kind and where its own constants begin.</summary>
/// <param name="Metric">Where the guard's metric lies among the real constants, or -1 without a guard.</param>
internal readonly record struct TermList(int Integers, int Count, int Metric);

/// <summary>Where the parts of a compiled system lie in kernel memory.</summary>
/// <param name="Bandwidth">That of the whole system, terms included.</param>
internal readonly record struct Layout(
    int Size,
    int Bandwidth,
    Band Mass,
    Band Damping,
    Band Stiffness,
    TermList Potential,
    TermList Dissipation,
    LoadTable Load,
    int ScratchSlots
)
{
    /// <summary>The first of the slots that terms may use as they like.</summary>
    public const int Scratch = 0;

    public int Position => ScratchSlots;
    public int Velocity => Position + Size;
    public int Acceleration => Position + 2 * Size;
    public int LastAcceleration => Position + 3 * Size;
    public int TrialPosition => Position + 4 * Size;
    public int TrialVelocity => Position + 5 * Size;

    /// <summary>The linear forces at the predicted state of a step.</summary>
    public int LinearForce => Position + 6 * Size;

    public int Force => Position + 7 * Size;
    public int BaseForce => Position + 8 * Size;
    public int GuardedInput => Position + 9 * Size;
    public int GuardedForce => Position + 10 * Size;

    /// <summary>The number of the step at which a lane failed, or zero.</summary>
    public int Failure => Position + 11 * Size;

    /// <summary>The factors of S = M + γh C + βh² K.</summary>
    public int Factors => Failure + 1;

    /// <summary>The factors of S plus the tangent of the terms.</summary>
    public int Tangent => Factors + Size * (Bandwidth + 1);

    public int Slots => Tangent + Size * (Bandwidth + 1);

    public bool IsLinear => Potential.Count + Dissipation.Count == 0;
}

namespace LOpInf.Kernels;

/// <summary>A band matrix among the constants. A zero matrix has the bandwidth -1.</summary>
/// <param name="Blocks">Where a full matrix lies once more, as <see cref="Kernels.Blocks"/>, or -1.</param>
internal readonly record struct Band(int Reals, int Bandwidth, int Blocks);

/// <summary>A table of terms among the integer constants.</summary>
/// <param name="Metric">Where the guard's metric lies among the real constants, or -1 without a guard.</param>
internal readonly record struct TermList(int Integers, int Count, int Metric)
{
    // The places in a term's entry: its kind, where its own constants begin, and where its memory begins in z.
    public const int Kind = 0;
    public const int FirstInteger = 1;
    public const int FirstReal = 2;
    public const int FirstMemory = 3;
    public const int EntryLength = 4;

    public int End => Integers + EntryLength * Count;
}

/// <summary>Where the parts of a compiled system lie in kernel memory.</summary>
/// <param name="Bandwidth">That of the whole system, terms included.</param>
/// <param name="InputMatrix">Where -B lies among the real constants, as <see cref="Blocks"/>.</param>
internal readonly record struct Layout(
    int Size,
    int MemorySize,
    int Inputs,
    int Bandwidth,
    Band Mass,
    Band Damping,
    Band Stiffness,
    int InputMatrix,
    TermList Potential,
    TermList Dissipation,
    TermList StateElements,
    int ScratchSlots
)
{
    /// <summary>The first of the slots that terms may use as they like.</summary>
    public const int Scratch = 0;

    /// <summary>Those that a step's guess is extrapolated from, beside the current one.</summary>
    public const int PastAccelerations = 5;

    private const int MemorySignal = 3;

    public int Force => ScratchSlots;
    public int GuardedInput => Force + Size;
    public int GuardedForce => Force + 2 * Size;

    /// <summary>The stretch to which each entry of z belongs: that of the last completed step.</summary>
    public int LastStretch => Force + 3 * Size;

    public int Memory => LastStretch + MemorySize;

    /// <summary>It is stored, and not summed up each time, because every step asks for it and for those after it.</summary>
    public int Position { get; } = ScratchSlots + 3 * Size + 2 * MemorySize;

    public int Velocity => Position + Size;

    /// <summary>The slots up to here are all that a force needs. A batch has them once more, as dual numbers.</summary>
    public int ForceSlots => Position + 2 * Size;

    public int Acceleration => Position + 2 * Size;

    /// <summary>The first of the <see cref="PastAccelerations"/>, which run from the latest to the oldest.</summary>
    public int LastAcceleration => Position + 3 * Size;

    public int TrialPosition => Position + (3 + PastAccelerations) * Size;
    public int TrialVelocity => Position + (4 + PastAccelerations) * Size;

    /// <summary>The linear forces at the predicted state of a step, less B u.</summary>
    public int LinearForce => Position + (5 + PastAccelerations) * Size;

    public int BaseForce => Position + (6 + PastAccelerations) * Size;

    /// <summary>The number of the step at which a lane failed, or zero.</summary>
    public int Failure => Position + (7 + PastAccelerations) * Size;

    /// <summary>The factors of S = M + γh C + βh² K, or its inverse where it is <see cref="IsDense"/>.</summary>
    public int Factors => Failure + 1;

    /// <summary>The factors of S plus the tangent of the terms.</summary>
    public int Tangent => Factors + Size * (Bandwidth + 1);

    /// <summary>After these come the slots that a launch exchanges with the host: results, rows and inputs.</summary>
    public int Slots => Tangent + Size * (Bandwidth + 1);

    public bool IsDense => Bandwidth == Size - 1;

    public int Terms { get; } = Potential.Count + Dissipation.Count + StateElements.Count;

    public bool IsLinear => Terms == 0;

    public bool TermsSeeVelocity => Dissipation.Count + StateElements.Count > 0;

    /// <summary>Where one of the <see cref="Signals"/> lies, by its number.</summary>
    public int SlotOf(int signal) => signal == MemorySignal ? Memory : Position + signal * Size;

    /// <summary>The length of a signal's row, which is zero unless it is kept.</summary>
    public int KeptSize(int signal, Signals kept) => ((int)kept >> signal & 1) * (signal == MemorySignal ? MemorySize : Size);
}

namespace LOpInf.Learning;

/// <summary>How the modal coordinates are measured.</summary>
internal sealed record FrameSettings
{
    /// <summary>The time step and the guard are checked at this many of the largest recorded states. Each costs forces.</summary>
    public int ExtremeStates { get; init; } = 6;

    /// <summary>
    /// A coordinate of this size, relative to the largest, can set the model's period. Weaker ones may be drift.
    /// </summary>
    public double MinSizeForPeriod { get; init; } = 0.1;
}

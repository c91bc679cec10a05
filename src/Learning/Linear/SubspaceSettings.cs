namespace LOpInf.Learning;

/// <summary>How poles are identified. They are only a start, which the fit to trajectories then moves.</summary>
internal sealed record SubspaceSettings
{
    /// <summary>
    /// A window spans this many slow periods. Longer ones part close modes better, but within them a nonlinear mode changes
    /// its frequency and passes for several.
    /// </summary>
    public double WindowPeriods { get; init; } = 2;

    /// <summary>
    /// It holds at least this many values, a few for each state of the largest model, so that noise averages out.
    /// </summary>
    public int MinWindowValues { get; init; } = 120;

    /// <summary>And at most this many, since the work grows with their cube.</summary>
    public int MaxWindowValues { get; init; } = 360;

    /// <summary>
    /// Its length is at most this part of the longest record, so that there are more windows than values in one.
    /// </summary>
    public double MaxWindowFraction { get; init; } = 1 / 3.0;

    /// <summary>More windows than this are thinned. They overlap, so further ones add little.</summary>
    public int MaxWindows { get; init; } = 20_000;

    /// <summary>Raises the diagonal of the inputs' Gram matrix, which is singular where they fill only a narrow band.</summary>
    public double InputRegularisation { get; init; } = 1e-10;

    /// <summary>
    /// A state stands out where its eigenvalue is this multiple of the median. Those of white noise stay within a factor of
    /// three of it while there are four windows for each value.
    /// </summary>
    public double SignificantEigenvalue { get; init; } = 3;

    /// <summary>Smaller eigenvalues, as parts of the largest, are motion too weak to matter to a model.</summary>
    public double NegligibleEigenvalue { get; init; } = 1e-8;

    /// <summary>Still smaller ones are rounding error, and are not used even where --rank asks.</summary>
    public double RoundingEigenvalue { get; init; } = 1e-13;

    /// <summary>A pole with more damping hardly swings. It stands for drift, or for noise that is not white.</summary>
    public double MaxDampingRatio { get; init; } = 0.7;

    /// <summary>So does one that completes fewer cycles than this in the longest record.</summary>
    public double MinCycles { get; init; } = 1;

    /// <summary>Two poles may be one nonlinear mode if their shapes agree by this modal assurance criterion.</summary>
    public double MinMacToMerge { get; init; } = 0.9;

    /// <summary>And if their frequencies differ by less than this part, which is as far as a strong spring hardens.</summary>
    public double MaxDetuningToMerge { get; init; } = 0.5;
}

namespace LOpInf.Learning;

/// <summary>The search over identified modes. Errors are relative to the motion, and without noise.</summary>
internal sealed record ModalSearchSettings
{
    public SubspaceSettings Subspace { get; init; } = new();

    public ExcerptSettings Excerpts { get; init; } = new();

    /// <summary>
    /// In free motion, hidden modes are sought where a projected model misses by more than this. A smaller miss is more often
    /// that of its terms, and the search would only cost time.
    /// </summary>
    public double MinErrorToSeekHidden { get; init; } = 0.02;

    /// <summary>
    /// Identified modes replace projected ones, and an overlapping pair replaces one mode, where they bring the error down to
    /// this part. Many modes can mimic a term that is lacking, or the mean of a chaotic motion, and gain a little by that.
    /// </summary>
    public double DecisiveErrorRatio { get; init; } = 0.5;

    /// <summary>
    /// The search's time steps may err by this much in phase and in amplitude. The coefficients absorb nearly all of it, and
    /// the last fit removes it.
    /// </summary>
    public (double Phase, double Amplitude) Tolerances { get; init; } = (0.03, 0.01);

    /// <summary>Each rank that is tried is at least this multiple of the one before, so that the high ones thin out.</summary>
    public double MinRankGrowth { get; init; } = 1.12;

    /// <summary>
    /// Linear ranks end after this many in a row that are no better. A weak mode may show only after spurious ones.
    /// </summary>
    public int MaxLinearFailures { get; init; } = 3;

    /// <summary>For all linear ranks together, in the seconds of a <see cref="WorkCounter"/>.</summary>
    public double LinearBudget { get; init; } = 90;

    /// <summary>A model that misses short shots by more than this probably lacks a mode.</summary>
    public double MaxShortMisfit { get; init; } = 0.15;

    /// <summary>
    /// Terms are still tried on a linear one that misses them by this, which a strong spring's harmonics can reach.
    /// </summary>
    public double MaxStartMisfit { get; init; } = 0.35;

    /// <summary>Or by less than this multiple of the least miss of any rank, where the nonlinearity is that strong.</summary>
    public double MaxShortMisfitRatio { get; init; } = 2;

    /// <summary>
    /// Of the first nonlinear models, those that miss short shots by up to this multiple of the least are refined.
    /// </summary>
    public double MaxStartRatio { get; init; } = 1.3;

    /// <summary>
    /// A lower rank is given its further terms first if its error is within this factor of that at which it would be kept.
    /// </summary>
    public double MaxPlainerRatio { get; init; } = 2;

    /// <summary>
    /// Adding terms may cost as much as this many fits of the model that they are added to, which is one of each common kind.
    /// So long records are not left without them.
    /// </summary>
    public double GrowthFits { get; init; } = 8;

    /// <summary>But no more than this, in the seconds of a <see cref="WorkCounter"/>.</summary>
    public double MaxGrowthBudget { get; init; } = 60;

    /// <summary>A model is tried without a mode that has less than this part of the motion. Each try is a fit.</summary>
    public double MaxNeedlessShare { get; init; } = 0.05;

    /// <summary>Of the last fit, on all samples. It starts near its end.</summary>
    public int PolishSteps { get; init; } = 3;

    /// <summary>Its Jacobian is thinned only beyond this many entries, which take a few seconds.</summary>
    public double PolishEntries { get; init; } = 1e8;

    /// <inheritdoc cref="DecisiveErrorRatio"/>
    public bool IsDecisive(double error, double rivalError) => error < DecisiveErrorRatio * rivalError;
}

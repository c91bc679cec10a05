namespace LOpInf.Learning;

/// <summary>How records become coordinates, and which of their samples candidates are fitted to.</summary>
internal sealed record PreparationSettings
{
    public ChannelWeightSettings ChannelWeights { get; init; } = new();

    public BandSettings Band { get; init; } = new();

    public CurvatureSettings Curvature { get; init; } = new();

    /// <summary>The search goes no higher unless --rank asks. K and C alone have 600 unknowns at this rank.</summary>
    public int MaxChosenRank { get; init; } = 24;

    /// <summary>
    /// A coordinate carries signal above this ratio of signal to noise variance. A weaker one mostly adds unknowns.
    /// </summary>
    public double MinSignalToNoise { get; init; } = 0.5;

    /// <summary>The part of the moving samples that candidates are not fitted to. More judges better, and fits worse.</summary>
    public double HeldOutFraction { get; init; } = 0.25;

    /// <summary>The same in a forced record. It is less, since a swept sine may meet its last mode near the end.</summary>
    public double ForcedHeldOutFraction { get; init; } = 0.1;

    /// <summary>
    /// A record has died away below this part of its largest amplitude. Later samples cannot tell models apart.
    /// </summary>
    public double DecayedAmplitude { get; init; } = 0.08;

    /// <summary>
    /// This multiple of the noise variance is added to that level, so that a tail of noise does not count as motion.
    /// </summary>
    public double DecayedNoiseFactor { get; init; } = 4;

    /// <summary>
    /// The level is at most this part of the largest variance, so that a noisy record keeps its strongest periods.
    /// </summary>
    public double MaxDecayedVariance { get; init; } = 0.25;

    /// <summary>This many periods always count as moving, so that a heavily damped record leaves something to fit.</summary>
    public int MinMovingPeriods { get; init; } = 4;

    /// <summary>The amplitude is measured over one period, but over no fewer samples than give a usable variance.</summary>
    public int MinAmplitudeWindow { get; init; } = 4;
}

/// <summary>When a small channel gets more weight. Sizes are RMS values, relative to that of the largest channel.</summary>
internal sealed record ChannelWeightSettings
{
    /// <summary>
    /// Up to this many channels that name no unit, a jump in their sizes is taken for a change of unit. Among more, a small one
    /// is more likely near a support.
    /// </summary>
    public int MaxSeparateChannels { get; init; } = 12;

    /// <summary>
    /// A unit is weighted below this size, where it holds about a thousandth of the energy and would be ignored. A jump is as
    /// large.
    /// </summary>
    public double SmallSize { get; init; } = 1 / 30.0;

    /// <summary>The size that it is raised to: enough to enter the basis, and too little to dominate it.</summary>
    public double RaisedSize { get; init; } = 1 / 5.0;

    /// <summary>Its weighted noise stays below this size, so that a dead sensor does not become a coordinate.</summary>
    public double MaxRaisedNoise { get; init; } = 0.005;
}

/// <summary>How a coordinate's frequency band is read from its periodogram.</summary>
internal sealed record BandSettings
{
    /// <summary>Bins are tested in groups of this many. More reject noise better, and blur narrow peaks.</summary>
    public int BinsAveraged { get; init; } = 4;

    /// <summary>An average of four bins of white noise exceeds this multiple of the median bin about once in a million.</summary>
    public double SignificantPower { get; init; } = 8;

    /// <summary>
    /// Where a broad force may fill most of the spectrum, the noise is taken from this quietest part of the groups instead.
    /// </summary>
    public double QuietQuantile { get; init; } = 0.1;

    /// <summary>That quantile of white noise lies this factor below its median bin.</summary>
    public double QuietToMedian { get; init; } = 1.6;

    /// <summary>The part of the energy below the band. It is large enough to pass over leakage and slow drift.</summary>
    public double LowTail { get; init; } = 0.05;

    /// <summary>
    /// The part of the energy above the band, which is 1% of the amplitude. Weak harmonics reveal the nonlinearity.
    /// </summary>
    public double HighTail { get; init; } = 1e-4;

    /// <summary>The frequency below which this part of the energy lies stands for the main motion.</summary>
    public double BulkQuantile { get; init; } = 0.8;

    /// <summary>
    /// Noise that is not white passes for motion, so the band also ends at this multiple of the main frequency.
    /// </summary>
    public double MaxHarmonic { get; init; } = 4;
}

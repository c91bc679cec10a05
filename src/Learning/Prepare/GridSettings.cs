namespace LOpInf.Learning;

/// <summary>
/// How the coordinates are resampled and weighted. A longer step averages more noise and costs less, but smooths more.
/// </summary>
internal sealed record GridSettings
{
    /// <summary>The radians from node to node at the highest frequency of the signal: about six nodes to its period.</summary>
    public double RadiansPerNode { get; init; } = 1;

    /// <summary>The same for clean data. With no noise to average away, closer nodes make the smoothing more exact.</summary>
    public double CleanRadiansPerNode { get; init; } = 0.6;

    /// <summary>Data is clean below this ratio of noise to signal variance, where smoothing becomes the larger error.</summary>
    public double CleanNoiseRatio { get; init; } = 1e-5;

    /// <summary>The main period gets this many nodes if the samples allow, even where noise hides its harmonics.</summary>
    public double MinNodesPerPeriod { get; init; } = 10;

    /// <summary>
    /// Thinning leaves this many fitted nodes in all, so that a short record keeps more residuals than unknowns.
    /// </summary>
    public int MinNodes { get; init; } = 100;

    /// <summary>Thinning leaves each record this many nodes, so that some lie a whole smoothing window from its ends.</summary>
    public int MinNodesPerRecord { get; init; } = 16;

    /// <summary>With fewer interior nodes than this, the less reliable ones near ends and gaps are used as well.</summary>
    public int MinInteriorNodes { get; init; } = 12;

    /// <summary>The shortest shot, where sampling is coarse. Its starting state could explain a shorter one alone.</summary>
    public int MinShotNodes { get; init; } = 2 * ShootingSettings.ValuesPerState;

    /// <summary>
    /// Integration drops frequencies below this part of the band's lower end. Lower keeps more motion, and more drift.
    /// </summary>
    public double IntegrationCutoff { get; init; } = 0.7;

    /// <summary>
    /// The weight of the nodes of the first period. A prediction takes its state from that period, so the fitted state must
    /// not move away from it to make up for errors of the model.
    /// </summary>
    public double FirstPeriodWeight { get; init; } = 4;

    /// <summary>
    /// A coordinate's weight is its share of the energy to minus this power, since weak coordinates tell more about the
    /// forces than their share of the motion. Zero would weight by motion alone, and one half would make all equal.
    /// </summary>
    public double WeakCoordinateExponent { get; init; } = 0.12;

    /// <summary>This multiple of the noise variance is added to each energy, so that only clean coordinates are raised.</summary>
    public double WeakCoordinateNoiseFactor { get; init; } = 1e4;

    /// <summary>Identified modes are fitted to as many coordinates as leave out less than this part of the motion.</summary>
    public double NegligibleMotion { get; init; } = ComparisonSettings.DefaultResolution;

    /// <summary>But to no more than this many, since each adds a row to the Jacobian and an unknown to every mode.</summary>
    public int MaxObservedCoordinates { get; init; } = 12;

    /// <summary>
    /// In steps. A sample so near a node counts as on it. Times that were printed with few digits come as near.
    /// </summary>
    public double MaxJitter { get; init; } = 0.01;

    /// <summary>
    /// Inputs that are thinned keep this frequency whole. It is twice the highest of the motion, and leaves the filter room to
    /// fall to zero below half a cycle.
    /// </summary>
    public double InputCyclesPerNode { get; init; } = 1 / 3.0;

    /// <summary>The shortest shots span a slow period. Where that is a drift, the record still holds this many.</summary>
    public int MinShotsPerRecord { get; init; } = 8;
}

namespace LOpInf.Learning;

/// <summary>An unknown's Gaussian prior, and its bounds.</summary>
/// <param name="Deviation">The standard deviation.</param>
internal readonly record struct Prior(
    double Mean,
    double Deviation,
    double Min = double.NegativeInfinity,
    double Max = double.PositiveInfinity
)
{
    /// <summary>So narrow a prior holds an unknown of order one at its mean, and still leaves the solve regular.</summary>
    public const double FixedDeviation = 1e-9;

    /// <summary>
    /// Whether the deviation is only a first guess. The data then scales all such deviations of a block together.
    /// </summary>
    public bool IsAdaptive { get; init; }

    /// <summary>Whether it was made to hold its unknown. The deviation cannot tell, since it has a unit.</summary>
    public bool IsFixed { get; init; }

    /// <summary>For a coefficient whose size is not known beforehand.</summary>
    public static Prior Adaptive(double deviation) => new(0, deviation) { IsAdaptive = true };

    public static Prior NonNegative(double deviation) => new(0, deviation, Min: 0);

    public static Prior Fixed(double value) => new(value, FixedDeviation, value, value) { IsFixed = true };

    /// <summary>The squared distance of a value from the mean, in deviations.</summary>
    public double Cost(double value) => (value - Mean) / Deviation * ((value - Mean) / Deviation);
}

namespace LOpInf.Learning;

/// <summary>
/// The priors of stops and joints. Stiffnesses are parts of the structure's, and stretches are parts of the largest.
/// </summary>
internal sealed record ElementSettings
{
    /// <summary>A stop that matters is about as stiff as the structure, and may be many times stiffer.
    /// A weaker one than the bound would only be a wrinkle in some other law.</summary>
    public Prior StopStiffness { get; init; } = new(0, 5, Min: 0.03);

    /// <summary>About the scanned gap that it starts from. One beyond the data would never close.</summary>
    public Prior Gap { get; init; } = new(0, 0.2, Min: 0, Max: 1);

    /// <summary>The fit finds a gap from a tenth of the stretch away, so these are no further apart than twice that.</summary>
    public IReadOnlyList<double> ScannedGaps { get; init; } = [0.05, 0.15, 0.3, 0.45, 0.6, 0.75, 0.87];

    /// <summary>A step errs where a stop closes within it, by the square of this.</summary>
    public double StopRadiansPerStep { get; init; } = 0.06;

    /// <summary>While all sticks. A joint may hold as much as the rest of the structure.</summary>
    public Prior JointStiffness { get; init; } = Prior.NonNegative(0.5);

    /// <summary>
    /// Of both of Bouc and Wen's decays. At one, the loop bends over the whole stretch. At the bound it is dry friction.
    /// </summary>
    public Prior BoucWenDecay { get; init; } = new(1, 3, Min: 0, Max: 100);

    /// <summary>
    /// The stretch at which all of a joint slips. Beyond the data, sliders that never slip could not be told from K.
    /// </summary>
    public Prior LogSlip { get; init; } = new(Math.Log(0.7), 1, Math.Log(0.02), Math.Log(1.2));

    /// <summary>A second start for that stretch. With the first, every slip is within three times a start.</summary>
    public double EarlySlip { get; init; } = 0.07;

    /// <summary>
    /// This is Segalman's χ + 1. Bolted joints have 0.2 to 1, and at the upper bound all sliders are nearly one.
    /// </summary>
    public Prior LogExponent { get; init; } = new(Math.Log(0.7), 1, Math.Log(0.05), Math.Log(20));

    /// <summary>With so many, the frequency and the damping follow the power law without visible steps.</summary>
    public int Sliders { get; init; } = 12;

    /// <summary>Their slips grow with this power of their number, so that a motion of 1% of the slip still moves two.</summary>
    public double SliderCrowding { get; init; } = 2.5;

    /// <summary>
    /// A step misses a turning point by an eighth of the square of this, which is a thousandth of the amplitude.
    /// </summary>
    public double JointRadiansPerStep { get; init; } = 0.09;
}

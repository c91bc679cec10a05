namespace LOpInf.Learning;

/// <summary>The priors of a linear model of identified modes.</summary>
internal sealed record ModeSettings
{
    /// <summary>
    /// Of the logarithm of a mass. Modes are scaled by what the sensors see of them, so one with a node near them is heavy.
    /// </summary>
    public double LogMassDeviation { get; init; } = 2;

    /// <summary>
    /// Of a frequency, as a part of it. Data easily moves it further. But the priors also shape the steps of a fit, and a
    /// resonance is linear in its frequency only within its own narrow band.
    /// </summary>
    public double OmegaDeviation { get; init; } = 0.03;

    /// <summary>A frequency stays within this factor of its pole's. Further off, the time step would no longer suit it.</summary>
    public double MaxOmegaChange { get; init; } = 4;

    /// <summary>A damping ratio may differ from its pole's by as much again, and by this.</summary>
    public double DampingRatioDeviation { get; init; } = 0.01;

    /// <summary>A mode must swing for its closed form to hold.</summary>
    public double MaxDampingRatio { get; init; } = 0.95;

    /// <summary>Of an entry of B, as a multiple of the one with which a static input would cause all of the motion.</summary>
    public double InputDeviation { get; init; } = 1;

    /// <summary>The first guess for the radians by which a channel lags a mode.</summary>
    public double Lag { get; init; } = 0.1;

    /// <summary>The first guess for the part of the motion that an input causes directly.</summary>
    public double Feedthrough { get; init; } = 0.3;

    /// <summary>Of the inputs' delay, in radians of the fastest mode. Beyond half a cycle it would look like a sign.</summary>
    public double DelayDeviation { get; init; } = 1;
}

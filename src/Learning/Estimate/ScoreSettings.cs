namespace LOpInf.Learning;

/// <summary>How a candidate's simulation is measured against the data.</summary>
internal sealed record ScoreSettings
{
    /// <summary>
    /// This part of the typical motion is added to the scale of an error, so that a record's quiet end does not decide alone.
    /// </summary>
    public double QuietMotion { get; init; } = Mechanics.BeyondNoise.QuietMotion;

    /// <summary>
    /// So is this multiple of the noise variance (three deviations), below which motion cannot be told from noise.
    /// </summary>
    public double NoiseFactor { get; init; } = 9;

    /// <summary>
    /// A failed simulation counts as missing by this multiple of the squared motion: worse than any that ran, but finite.
    /// </summary>
    public double FailurePenalty { get; init; } = 100;

    /// <summary>
    /// A simulation that fails is tried again with half the step this often. More would spend time on hopeless models.
    /// </summary>
    public int Halvings { get; init; } = 1;
}

namespace LOpInf.Learning;

/// <summary>A squared error relative to the squared motion, with the parts of it that no model of this rank can remove.</summary>
/// <param name="Noise">What white noise contributes.</param>
/// <param name="Projection">What lies outside the basis, noise aside.</param>
/// <param name="ChancePerUnknown">What one needless unknown gains or loses by chance.</param>
internal readonly record struct SquaredError(double Total, double Noise, double Projection, double ChancePerUnknown)
{
    public double AboveNoise => Math.Max(0, Total - Noise);

    /// <summary>What better terms could remove at this rank.</summary>
    public double Removable => Math.Max(0, AboveNoise - Projection);

    public static SquaredError Mean(SquaredError a, SquaredError b) =>
        new(
            (a.Total + b.Total) / 2,
            (a.Noise + b.Noise) / 2,
            (a.Projection + b.Projection) / 2,
            (a.ChancePerUnknown + b.ChancePerUnknown) / 2
        );
}

/// <summary>The errors of simulating each record once, from its start to its end.</summary>
/// <param name="HeldOut">On all samples after the fitted ones, those for validation among them.</param>
internal sealed record SimulationScore(SquaredError Fitted, SquaredError HeldOut)
{
    /// <summary>The two parts count equally, however many samples each has.</summary>
    public SquaredError Overall => SquaredError.Mean(Fitted, HeldOut);

    /// <summary>The relative error, without noise.</summary>
    public double Error => Math.Sqrt(Overall.AboveNoise);

    /// <summary>The relative error that better terms could remove at this rank.</summary>
    public double RemovableError => Math.Sqrt(Overall.Removable);
}

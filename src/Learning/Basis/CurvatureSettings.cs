namespace LOpInf.Learning;

/// <summary>When a coordinate of the basis only follows others, as in-plane motion follows bending.</summary>
internal sealed record CurvatureSettings
{
    /// <summary>
    /// A polynomial of the others must explain this part of its energy, both where it was fitted and where it was not. A mode
    /// of its own that is merely near a harmonic of another drifts out of phase with it, and stays far below.
    /// </summary>
    public double MinExplained { get; init; } = 0.5;

    /// <summary>With it, the tip of a link that turns by 60° follows from its sideways motion to a part in a thousand.</summary>
    public int MaxDegree { get; init; } = Mechanics.ProductTable.MaxDegree;

    /// <summary>A degree above two is tried only up to this many monomials: 3 at rank 5, and 5 at rank 3.</summary>
    public int MaxMonomials { get; init; } = 60;

    /// <summary>A higher degree must bring the unexplained energy down to this part, since it extrapolates worse.</summary>
    public double MinDegreeGain { get; init; } = 0.7;

    /// <summary>Only so many of the strongest modes are tried as leaders. The products of weaker ones are negligible.</summary>
    public int MaxLeaders { get; init; } = 8;

    /// <summary>Of the fitted samples, and of the others. That is over thirty for each monomial.</summary>
    public int MaxSamples { get; init; } = 2000;

    /// <summary>
    /// See <see cref="PolynomialMap.Fit"/>. It costs at most 0.005% of a coefficient, and keeps the solve regular.
    /// </summary>
    public double Penalty { get; init; } = 1e-8;
}

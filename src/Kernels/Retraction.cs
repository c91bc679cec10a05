namespace LOpInf.Kernels;

/// <summary>
/// How a <see cref="Guard"/> draws back one position or velocity x. The terms see Factor · x, whose derivative by x is
/// Factor · I + Bend · x (metric ∘ x)ᵀ.
/// </summary>
/// <param name="Square">Of the radius of x, which is one on the ellipsoid.</param>
internal readonly record struct Retraction(double Square, double Factor, double Bend)
{
    public bool IsInside => Square <= 1;

    /// <summary>How fast the drawn-back state grows when x grows along itself.</summary>
    public double RadialSlope => Factor + Bend * Square;

    /// <param name="metric">See <see cref="Guard.Metric"/>.</param>
    public static Retraction Of(ReadOnlySpan<double> metric, ReadOnlySpan<double> x)
    {
        double square = 0;
        for (var i = 0; i < x.Length; i++)
            square += metric[i] * x[i] * x[i];
        Guard.Retract<Lane64>(square, out var factor, out var bend);
        return new Retraction(square, factor.Value, bend.Value);
    }

    public void DrawBack(ReadOnlySpan<double> x, Span<double> drawn)
    {
        for (var i = 0; i < x.Length; i++)
            drawn[i] = Factor * x[i];
    }
}

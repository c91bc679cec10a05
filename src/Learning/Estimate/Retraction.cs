using System.Runtime.CompilerServices;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>
/// How a <see cref="Guard"/> draws back a position or a velocity x, at some instants. The terms see Factor · x, whose derivative
/// by x is Factor · I + Bend · x (metric ∘ x)ᵀ.
/// </summary>
internal readonly struct Retraction
{
    /// <summary>Of the radius of x, which is one on the ellipsoid.</summary>
    public readonly Lane512 Square;

    public readonly Lane512 Factor;
    public readonly Lane512 Bend;

    /// <param name="metric">See <see cref="Guard.Metric"/>.</param>
    /// <param name="drawn">Where Factor · x is written.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Retraction(double[] metric, ReadOnlySpan<Lane512> x, Span<Lane512> drawn)
    {
        for (var i = 0; i < x.Length; i++)
            Square += metric[i] * x[i] * x[i];
        Guard.Retract(Square, out Factor, out Bend);
        for (var i = 0; i < x.Length; i++)
            drawn[i] = Factor * x[i];
    }

    /// <summary>At all instants.</summary>
    public bool IsInside => Lane512.AllAtMost(Square, 1);

    /// <summary>How fast the drawn-back state grows when x grows along itself.</summary>
    public Lane512 RadialSlope => Factor + Bend * Square;
}

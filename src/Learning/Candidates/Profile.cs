using System.Runtime.CompilerServices;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>One of a law's coefficients as an unknown.</summary>
/// <param name="Place">Among the law's coefficients.</param>
/// <param name="IsLogarithm">Whether the unknown is its logarithm, which suits a positive coefficient of unknown size.</param>
internal sealed record ShapeUnknown(int Place, Prior Prior, bool IsLogarithm = false);

/// <summary>A law with priors: the force of a ridge at the stretch s, which the data keeps between -1 and 1.</summary>
/// <param name="unknowns">The first scales the force. Coefficients that are not among them are zero.</param>
internal sealed class Profile(Law law, params ShapeUnknown[] unknowns)
{
    private readonly int width = Math.Max(law.Description.Coefficients.Length, unknowns.Max(unknown => unknown.Place) + 1);

    // The place of a coefficient to which the whole force is proportional, so that its derivative needs no evaluation.
    private readonly int? onlyStrength =
        unknowns.Where(unknown => law.CoefficientAt(unknown.Place).ScalesForce).ToArray() is [var one] ? one.Place : null;

    public Prior[] Priors { get; } = [.. unknowns.Select(unknown => unknown.Prior)];

    public Prior Coefficient => Priors[0];

    /// <inheritdoc cref="ParameterBlock.MaxRadiansPerStep"/>
    public double MaxRadiansPerStep { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// False for a law whose energy cannot be negative, and which is known to hold beyond the data, as a stop's.
    /// </summary>
    public bool NeedsGuard { get; init; } = true;

    /// <summary>Whether an unknown may change with the parameters: a strength may, and so may the gap of a stop.</summary>
    public bool MayVary(int unknown) => !NeedsGuard || law.CoefficientAt(unknowns[unknown].Place).ScalesForce;

    /// <summary>Returns the force with its slope, and writes its derivatives by the shape's unknowns that can move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Dual<Lane512> At(in Lane512 s, ReadOnlySpan<double> shape, Span<Lane512> derivatives)
    {
        Span<double> coefficients = stackalloc double[width];
        Fill(shape, coefficients);
        var force = law.ForceBy(Law.ByStretch, s, default, coefficients);
        for (var k = 0; k < unknowns.Length; k++)
        {
            var (place, prior, isLogarithm) = unknowns[k];
            var slope =
                prior.IsFixed ? default
                : place == onlyStrength && double.IsNormal(coefficients[place]) ? force.Value / coefficients[place]
                : law.ForceBy(place, s, default, coefficients).Slope;
            derivatives[k] = isLogarithm ? coefficients[place] * slope : slope;
        }
        return force;
    }

    /// <summary>Replaces each stretch by its force.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<double> shape, Span<Lane512> stretches)
    {
        Span<double> coefficients = stackalloc double[width];
        Fill(shape, coefficients);
        foreach (ref var s in stretches)
            s = law.ForceBy(Law.ByStretch, s, default, coefficients).Value;
    }

    public Element ToElement(Scaling scaling, double[][] directions, double[][] shapes)
    {
        double[] Row(double[] shape)
        {
            var coefficients = new double[width];
            Fill(shape, coefficients);
            return coefficients;
        }

        return scaling.ToElement(law, NeedsGuard ? scaling.Variable : Variable.State, directions, shapes.Select(Row));
    }

    private void Fill(ReadOnlySpan<double> shape, Span<double> coefficients)
    {
        for (var k = 0; k < unknowns.Length; k++)
            coefficients[unknowns[k].Place] = unknowns[k].IsLogarithm ? Math.Exp(shape[k]) : shape[k];
    }
}

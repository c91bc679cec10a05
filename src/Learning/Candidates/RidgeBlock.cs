using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>
/// Local springs or dampers. The unknowns of each are its direction, in the scaled variable, and then its shape.
/// </summary>
internal sealed record RidgeBlock(Scaling Scaling, Profile Profile, Prior[] Priors) : ParameterBlock(Priors)
{
    public override bool IsLinear => false;

    public override double MaxRadiansPerStep => Profile.MaxRadiansPerStep;

    public override Variable? GuardedVariable => Profile.NeedsGuard ? Scaling.Variable : null;

    public override bool IsNonlinearForce => true;

    private int UnknownsPerRidge => Scaling.Rank + Profile.Priors.Length;

    /// <param name="ridges">Their profiles have one law, and may differ in their priors.</param>
    public static RidgeBlock Of(Scaling scaling, IReadOnlyList<(double[] Direction, Profile Profile)> ridges)
    {
        Prior[] priors = [.. ridges.SelectMany(ridge => PriorsOf(ridge.Direction).Concat(ridge.Profile.Priors))];
        return new RidgeBlock(scaling, ridges[0].Profile, priors);
    }

    /// <summary>A direction may change by about its own length. With one coordinate, that could only rescale the shape.</summary>
    public static IEnumerable<Prior> PriorsOf(double[] direction)
    {
        var relativeDeviation = direction.Length == 1 ? Prior.FixedDeviation : 1 / Math.Sqrt(direction.Length);
        var deviation = relativeDeviation * TensorPrimitives.Norm<double>(direction);
        return direction.Select(entry => new Prior(entry, deviation));
    }

    /// <param name="coefficients">For each ridge, the first unknown of its shape, which scales its force.</param>
    public RidgeBlock Exerting(double[] coefficients)
    {
        double[] values = [.. Values];
        foreach (var (ridge, coefficient) in coefficients.Index())
            values[ridge * UnknownsPerRidge + Scaling.Rank] = coefficient;
        return this with { Values = values };
    }

    /// <summary>Each ridge stays where it is.</summary>
    public override double VariationSize(int unknown) =>
        unknown % UnknownsPerRidge - Scaling.Rank is >= 0 and var ofShape && Profile.MayVary(ofShape)
            ? base.VariationSize(unknown)
            : 0;

    public override Dynamics AddTo(Dynamics dynamics)
    {
        double[][] ridges = [.. Values.Chunk(UnknownsPerRidge)];
        double[][] directions = [.. ridges.Select(ridge => Scaling.Factors.Select((factor, i) => factor * ridge[i]).ToArray())];
        double[][] shapes = [.. ridges.Select(ridge => ridge[Scaling.Rank..])];
        var element = Profile.ToElement(Scaling, directions, shapes);
        return dynamics with { Terms = [.. dynamics.Terms, element] };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Derivative(in MotionSample sample, Span<double> rows, int stride)
    {
        var rank = Scaling.Rank;
        var width = UnknownsPerRidge;
        Span<double> x = stackalloc double[rank];
        Scaling.Normalise(sample, x);

        // Of one ridge's scalar force, by its direction and then by its shape.
        Span<double> gradient = stackalloc double[width];
        for (var first = 0; first < Values.Length; first += width)
        {
            ReadOnlySpan<double> direction = Values.AsSpan(first, rank);
            ReadOnlySpan<double> shape = Values.AsSpan(first + rank, width - rank);
            var (force, slope) = Profile.At(TensorPrimitives.Dot(direction, x), shape, gradient[rank..]);
            TensorPrimitives.Multiply(x, slope, gradient[..rank]);
            for (var i = 0; i < rank; i++)
            {
                var unit = Scaling.EnergyUnit * Scaling.Factors[i];
                var row = rows.Slice(i * stride + first, width);
                TensorPrimitives.Multiply(gradient, unit * direction[i], row);
                row[i] += unit * force;
            }
        }
    }
}

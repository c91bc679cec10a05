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
    public override void Derivative(in Instants motion, Span<Lane512> rows, int stride)
    {
        var rank = Scaling.Rank;
        var width = UnknownsPerRidge;
        Span<Lane512> x = stackalloc Lane512[rank];
        Scaling.Normalise(motion, x);

        // Of one ridge's scalar force, by its direction and then by its shape.
        Span<Lane512> gradient = stackalloc Lane512[width];
        for (var first = 0; first < Values.Length; first += width)
        {
            ReadOnlySpan<double> direction = Values.AsSpan(first, rank);
            Lane512 stretch = default;
            for (var i = 0; i < rank; i++)
                stretch += direction[i] * x[i];
            var force = Profile.At(stretch, Values.AsSpan(first + rank, width - rank), gradient[rank..]);
            for (var i = 0; i < rank; i++)
                gradient[i] = force.Slope * x[i];

            for (var i = 0; i < rank; i++)
            {
                var unit = Scaling.EnergyUnit * Scaling.Factors[i];
                var row = rows.Slice(i * stride + first, width);
                Lane512 spread = unit * direction[i];
                for (var k = 0; k < width; k++)
                    row[k] = spread * gradient[k];
                row[i] += unit * force.Value;
            }
        }
    }
}

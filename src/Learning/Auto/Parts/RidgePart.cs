using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>Local springs or dampers. The unknowns of each are its direction, in the frame's measure, and then its shape.</summary>
internal sealed record RidgePart(Measure Measure, Profile Profile, Prior[] Priors) : Part(Priors)
{
    public override bool IsLinear => false;

    public override double LargestTurn => Profile.LargestTurn;

    public static RidgePart Of(Measure measure, IReadOnlyList<(double[] Direction, Profile Profile)> ridges)
    {
        // With one coordinate, a direction could only rescale the shape.
        var freedom = measure.Scale.Length == 1 ? 1e-9 : 1 / Math.Sqrt(measure.Scale.Length);
        return new RidgePart(
            measure,
            ridges[0].Profile,
            [
                .. ridges.SelectMany(ridge =>
                    ridge
                        .Direction.Select(entry => new Prior(entry, freedom * TensorPrimitives.Norm<double>(ridge.Direction)))
                        .Concat(ridge.Profile.Priors)
                ),
            ]
        );
    }

    public override Dynamics AddTo(Dynamics dynamics)
    {
        var (rank, ridges) = (dynamics.Size, Values.Chunk(dynamics.Size + Profile.Priors.Length).ToArray());
        var term = Profile.ToTerm(
            Measure.Variable,
            Measure.Unit,
            [.. ridges.Select(ridge => Measure.Scale.Select((scale, i) => scale * ridge[i]).ToArray())],
            [.. ridges.Select(ridge => ridge[rank..])]
        );
        return dynamics with { Terms = [.. dynamics.Terms, term] };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Derivative(in State state, Span<double> rows, int stride)
    {
        int rank = Measure.Scale.Length,
            width = rank + Profile.Priors.Length;
        Span<double> x = stackalloc double[rank],
            along = stackalloc double[width];
        Measure.Normalise(state, x);
        for (var first = 0; first < Values.Length; first += width)
        {
            ReadOnlySpan<double> direction = Values.AsSpan(first, rank);
            var (pull, slope) = Profile.At(
                TensorPrimitives.Dot(direction, x),
                Values.AsSpan(first + rank, width - rank),
                along[rank..]
            );
            TensorPrimitives.Multiply(x, slope, along[..rank]);
            for (var i = 0; i < rank; i++)
            {
                var row = rows.Slice(i * stride + first, width);
                TensorPrimitives.Multiply(along, Measure.Unit * Measure.Scale[i] * direction[i], row);
                row[i] += Measure.Unit * Measure.Scale[i] * pull;
            }
        }
    }
}

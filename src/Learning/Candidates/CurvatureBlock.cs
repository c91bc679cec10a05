using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>
/// Products of the positions in the measured coordinates themselves. On a curved path the inertia changes with the position.
/// With these the model can take the length along the path as its coordinate, in which the mass is constant.
/// </summary>
/// <param name="Factors">Of each monomial in the scaled position. The unknowns are their coefficients, row after row.</param>
internal sealed record CurvatureBlock(Scaling Scaling, int[][] Factors, Prior[] Priors) : ObservationBlock(Priors)
{
    /// <param name="size">The first guess for the coefficients, as a part of the largest position.</param>
    public static CurvatureBlock Of(ModalFrame frame, int degree, double size)
    {
        var factors = Monomials.OfDegrees(frame.Rank, 2, degree);
        var largest = frame.Position.Extremes[0].Max(Math.Abs);
        Prior[] priors = [.. Enumerable.Repeat(Prior.Adaptive(size * largest), frame.Rank * factors.Length)];
        return new CurvatureBlock(frame.Position, factors, priors);
    }

    public override double VariationSize(int unknown) => 0;

    public override Observation AddTo(Observation observation)
    {
        double Coefficient(int i, int k) => Values[i * Factors.Length + k] * Monomials.Value(Factors[k], Scaling.Factors);
        return observation with { Curvature = new(Factors, CreateMatrix.Dense(Scaling.Rank, Factors.Length, Coefficient)) };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void OutputDerivative(in MotionSample sample, ReadOnlySpan<double> weights, Span<double> rows, int stride)
    {
        Span<double> x = stackalloc double[Scaling.Rank];
        Scaling.Normalise(sample, x);
        for (var k = 0; k < Factors.Length; k++)
        {
            var value = Monomials.Value(Factors[k], x);
            for (var i = 0; i < x.Length; i++)
                rows[i * stride + i * Factors.Length + k] = weights[i] * value;
        }
    }
}

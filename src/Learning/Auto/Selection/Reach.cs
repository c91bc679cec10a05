using LOpInf.Kernels;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>Chooses how far beyond the recorded motion the terms of U are trusted: as far as they keep pulling back.</summary>
internal static class Reach
{
    private const int RandomDirections = 200;

    // Softening may leave no less than this part of the linear restoring force.
    private const double Softest = 0.1;

    private static readonly double[] Choices = [1.15, 1.3, 1.5, 2, 2.5, Ansatz.FullReach];

    public static double Of(Ansatz ansatz)
    {
        var (frame, random) = (ansatz.Frame, new Random(0));
        var scale = CreateVector.Dense(frame.Position.Scale);
        var spreads = CreateVector.Dense(frame.Sizes).PointwiseMultiply(scale).PointwiseSqrt();
        var directions = Enumerable
            .Range(0, RandomDirections)
            .Select(_ => spreads.Map(spread => MathNet.Numerics.Distributions.Normal.Sample(random, 0, spread)))
            .Concat(frame.Position.Extremes.Select(state => scale.PointwiseMultiply(CreateVector.Dense(state))));
        var surface = CreateMatrix.DenseOfColumnVectors(directions.Select(x => x.Normalize(2).PointwiseDivide(scale)));

        var dynamics = ansatz.ToDynamics() with { Guard = null };
        bool Restores(double reach)
        {
            var states = reach * surface;
            var forces = Operators.columns(
                frame.Rank,
                Forces.Of(dynamics, Operators.flat(states), new double[frame.Rank * states.ColumnCount])
            );
            return (forces - Softest * Operators.toMatrix(dynamics.Stiffness) * states)
                    .PointwiseMultiply(states)
                    .ColumnSums()
                    .Minimum() > 0;
        }

        return Choices.TakeWhile(Restores).LastOrDefault(Choices[0]);
    }
}

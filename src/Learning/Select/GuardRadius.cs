using LOpInf.Kernels;
using LOpInf.Mechanics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>Chooses how far beyond the recorded motion the terms of U are trusted: as far as the force keeps restoring.</summary>
internal static class GuardRadius
{
    public static Ansatz Choose(Ansatz ansatz, GuardRadiusSettings settings)
    {
        var surface = UnitSurface(ansatz.Frame, settings.RandomDirections);
        Dynamics[] unguarded = [.. ansatz.AtSettings().Select(model => model.ToDynamics() with { Guard = null })];
        var radius = settings
            .Radii.TakeWhile(radius => unguarded.All(one => Restores(one, radius * surface, settings.MinRestoringFraction)))
            .LastOrDefault(settings.Radii[0]);
        return ansatz with { GuardRadii = ansatz.GuardRadii with { Position = radius } };
    }

    /// <summary>Positions on the ellipsoid of the recorded motion, as columns. Strong coordinates are drawn more often.</summary>
    private static Matrix<double> UnitSurface(ModalFrame frame, int randomDirections)
    {
        var random = new Random(0);
        var factors = CreateVector.Dense(frame.Position.Factors);
        var deviations = CreateVector.Dense(frame.Sizes).PointwiseMultiply(factors).PointwiseSqrt();
        var drawn = Enumerable.Range(0, randomDirections).Select(_ => deviations.Map(size => Normal.Sample(random, 0, size)));
        var recorded = frame.Position.Extremes.Select(state => factors.PointwiseMultiply(CreateVector.Dense(state)));
        return CreateMatrix.DenseOfColumnVectors(drawn.Concat(recorded).Select(x => x.Normalize(2).PointwiseDivide(factors)));
    }

    private static bool Restores(Dynamics dynamics, Matrix<double> positions, double minFraction)
    {
        var flat = Operators.flat(positions);
        var forces = Operators.columns(dynamics.Size, Forces.Of(dynamics, flat, new double[flat.Length]));
        var surplus = forces - minFraction * Operators.toMatrix(dynamics.Stiffness) * positions;
        return surplus.PointwiseMultiply(positions).ColumnSums().Minimum() > 0;
    }
}

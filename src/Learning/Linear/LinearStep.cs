using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>Lagrangian operator inference: the symmetric positive definite K and C that minimise ‖a + C v + K q‖.</summary>
internal static class LinearStep
{
    /// <summary>Of K and C. The paper asks this much, so that both are strictly definite.</summary>
    public const double MinEigenvalue = 1e-8;

    /// <summary>States and accelerations have a column for each sample. Without velocities, the damping is zero.</summary>
    public static (Matrix<double> Stiffness, Matrix<double> Damping) Infer(
        Matrix<double> positions,
        Matrix<double>? velocities,
        Matrix<double> accelerations
    )
    {
        Matrix<double>[] states = velocities is null ? [positions] : [positions, velocities];
        var floor = MinEigenvalue * CreateMatrix.DenseIdentity<double>(positions.RowCount);
        var target = states.Aggregate(accelerations, (sum, state) => sum + MinEigenvalue * state);
        var excess = new SemidefiniteLeastSquares(states, target).Solve();
        return (excess[0] + floor, velocities is null ? 0 * floor : excess[1] + floor);
    }
}

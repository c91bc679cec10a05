using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>Lagrangian operator inference: the K and C that minimise ‖a + C v + K q‖, both symmetric and at least Floor · I.</summary>
internal static class LinearStep
{
    public const double Floor = 1e-8;

    /// <summary>States and accelerations have a column for each sample. Without velocities, the damping is zero.</summary>
    public static (Matrix<double> Stiffness, Matrix<double> Damping) Infer(
        Matrix<double> positions,
        Matrix<double>? velocities,
        Matrix<double> accelerations
    )
    {
        Matrix<double>[] states = velocities is null ? [positions] : [positions, velocities];
        var floor = Floor * CreateMatrix.DenseIdentity<double>(positions.RowCount);
        var target = states.Aggregate(accelerations, (sum, state) => sum + Floor * state);
        var excess = new SemidefiniteLeastSquares(states, target).Solve();
        return (excess[0] + floor, velocities is null ? 0 * floor : excess[1] + floor);
    }
}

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

    /// <summary>
    /// The same for ‖a + C v + K q − B u‖. B is free, so the part of each signal that the inputs explain is taken out first
    /// (Frisch and Waugh), and B follows from what K and C leave.
    /// </summary>
    /// <param name="inputs">Inputs × samples, whose rows are independent.</param>
    public static (Matrix<double> Stiffness, Matrix<double> Damping, Matrix<double> InputMatrix) Infer(
        Matrix<double> positions,
        Matrix<double>? velocities,
        Matrix<double> accelerations,
        Matrix<double> inputs
    )
    {
        var factors = inputs.Transpose().QR();
        Matrix<double> Unexplained(Matrix<double> signal) => signal - (signal * factors.Q).TransposeAndMultiply(factors.Q);

        var (stiffness, damping) = Infer(
            Unexplained(positions),
            velocities is null ? null : Unexplained(velocities),
            Unexplained(accelerations)
        );
        var force = accelerations + stiffness * positions;
        if (velocities is not null)
            force += damping * velocities;
        return (stiffness, damping, factors.Solve(force.Transpose()).Transpose());
    }
}

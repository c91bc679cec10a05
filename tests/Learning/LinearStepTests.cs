using LOpInf.Learning;

namespace LOpInf.Tests;

public class LinearStepTests
{
    [Fact]
    public void Known_operators_are_recovered()
    {
        var random = new Random(0);
        var (stiffness, damping) = (100 * random.PositiveDefinite(5), 0.1 * random.PositiveDefinite(5));
        var (q, v) = (random.Normal(5, 200, 1), random.Normal(5, 200, 10));
        var found = LinearStep.Infer(q, v, -(stiffness * q + damping * v));
        Assert.InRange(Make.RelativeError(stiffness, found.Stiffness), 0, 1e-10);
        Assert.InRange(Make.RelativeError(damping, found.Damping), 0, 1e-9);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Where_the_constraints_bind_the_optimality_conditions_hold(int seed)
    {
        const double tolerance = 1e-7;
        var (q, v, a) = Unstable(seed);
        var (stiffness, damping) = LinearStep.Infer(q, v, a);
        var residual = a + stiffness * q + damping * v;
        foreach (var (found, state) in new[] { (stiffness, q), (damping, v) })
        {
            // The gradient and the slack must both be semidefinite, and orthogonal to each other.
            var gradient =
                (residual.TransposeAndMultiply(state) + state.TransposeAndMultiply(residual))
                / (a.FrobeniusNorm() * state.FrobeniusNorm());
            var slack = (found - LinearStep.MinEigenvalue * CreateMatrix.DenseIdentity<double>(4)) / found.FrobeniusNorm();
            Assert.True(found.IsSymmetric());
            Assert.InRange(Eigenvalues(slack).Min(), -1e-15, tolerance);
            Assert.InRange(Eigenvalues(gradient).Min(), -tolerance, tolerance);
            Assert.InRange(Eigenvalues(gradient).Max(), 1000 * tolerance, 2);
            Assert.InRange((gradient * slack).FrobeniusNorm(), 0, tolerance);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-2)]
    public void With_orthonormal_states_the_solution_is_the_symmetric_part_without_its_negative_eigenvalues(double lowest)
    {
        // The problem is then that of the nearest semidefinite matrix, whose solution is known in closed form.
        var random = new Random(5);
        var turn = random.Normal(4, 4, 1).QR().Q;
        Matrix<double> WithLowest(double value) =>
            turn * CreateMatrix.DenseOfDiagonalArray([5, 3, 2, value]) * turn.Transpose();
        var rows = random.Normal(50, 8, 1).QR().Q.Transpose();
        var states = rows.SubMatrix(0, 4, 0, 50);
        var unexplained = rows.SubMatrix(4, 4, 0, 50);
        var square = random.Normal(4, 4, 1);
        var target = unexplained - (WithLowest(lowest) + square - square.Transpose()) * states;

        var found = new SemidefiniteLeastSquares([states], target).Solve().Single();
        Assert.InRange(Make.RelativeError(WithLowest(Math.Max(0, lowest)), found), 0, 1e-9);
    }

    [Theory]
    [InlineData(1e-9, 1)]
    [InlineData(1e6, 1)]
    [InlineData(1, 1e3)]
    public void The_units_of_length_and_time_do_not_matter(double length, double rate)
    {
        var (q, v, a) = Unstable(4);
        var plain = LinearStep.Infer(q, v, a);
        var scaled = LinearStep.Infer(length * q, length * rate * v, length * rate * rate * a);
        Assert.InRange(Make.RelativeError(plain.Stiffness, scaled.Stiffness / (rate * rate)), 0, 1e-6);
        Assert.InRange(Make.RelativeError(plain.Damping, scaled.Damping / rate), 0, 1e-6);
    }

    private static Vector<double> Eigenvalues(Matrix<double> symmetric) => symmetric.Evd(Symmetricity.Symmetric).D.Diagonal();

    /// <summary>Correlated states of very different sizes, from a system with negative stiffness and damping.</summary>
    private static (Matrix<double> Q, Matrix<double> V, Matrix<double> A) Unstable(int seed)
    {
        var random = new Random(seed);
        Matrix<double> State() =>
            random.PositiveDefinite(4) * CreateMatrix.DenseOfDiagonalArray([1, 0.5, 0.2, 0.1]) * random.Normal(4, 60, 1);
        Matrix<double> Indefinite()
        {
            var turn = random.Normal(4, 4, 1).QR().Q;
            return turn * CreateMatrix.DenseOfDiagonalArray([3.0, 2, 1, -3]) * turn.Transpose();
        }

        var (q, v) = (State(), State());
        return (q, v, -(Indefinite() * q + Indefinite() * v) + random.Normal(4, 60, 0.05));
    }
}

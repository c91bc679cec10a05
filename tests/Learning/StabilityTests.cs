using LOpInf.Learning;

namespace LOpInf.Tests;

public class StabilityTests
{
    private static readonly double[] Times = Make.Times(600, 0.05);

    [Fact]
    public void A_softening_model_softens_within_the_data_and_stays_bounded_a_hundred_times_beyond()
    {
        // The true system escapes from q = 1.58, and so would the polynomial that fits its derivatives exactly.
        var record = Make.Solve((q, v) => [-0.05 * v[0] - 4 * q[0] + 1.6 * q[0] * q[0] * q[0]], [1.1], [0], Times);
        var result = Fitter.Fit([record], new());
        Assert.InRange(result.TrainingError!.Value, 0, 1e-3);
        AssertEnergyNeverRises(result.Model);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void More_rank_than_the_structure_has_does_not_overflow(int rank)
    {
        var record = Make.Solve(AutoTests.TwoMasses, [1, -0.2], [0, 0.5], Times);
        var sensors = new Record("test", Make.Channels(6), Times, new Random(2).Normal(6, 2, 1) * record.Values);
        var result = Fitter.Fit([AutoTests.Noisy(sensors, 0.01)], new() { Rank = rank });
        Assert.InRange(result.TrainingError!.Value, 0, 0.03);
        AssertEnergyNeverRises(result.Model);
    }

    private static void AssertEnergyNeverRises(Model model)
    {
        // Newmark's energy swings by the square of the radians in a step, over six.
        const double swing = 0.02;
        var (random, rank) = (new Random(0), model.Rank);
        Assert.All(new[] { model.Dynamics.Mass, model.Dynamics.Stiffness }, matrix =>
            Assert.True(Operators.toMatrix(matrix).Cholesky().Determinant > 0)
        );
        double[] Within(double[] range, double times) => [.. range.Select(size => times * size * (2 * random.NextDouble() - 1))];
        Start[] starts =
        [
            .. new[] { 1.0, 2, 3, 5, 10, 30, 100, 100 }.Select(times => new Start(
                Within(model.Extent.Positions, times),
                Within(model.Extent.Velocities, times),
                600
            )),
        ];
        foreach (var run in Newmark.Integrate(model.Dynamics, starts, Simulation.stepping(model, 0.05)))
        {
            Assert.Null(run.FailedAt);
            double[] energies =
            [
                .. run.Positions.Chunk(rank).Zip(run.Velocities.Chunk(rank), (q, v) => model.Dynamics.Energy(q, v)),
            ];
            var scale = run.Positions.Chunk(rank).Max(q => model.Dynamics.Stiffness.Energy(q)) + Math.Abs(energies[0]);
            Assert.InRange(energies.Max() - energies[0], 0, swing * scale);
            Assert.True(energies[^1] < energies[0]);
        }
    }
}

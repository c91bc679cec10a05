using LOpInf.Learning;

namespace LOpInf.Tests;

public class StabilityTests
{
    // Newmark's energy swings by the square of the radians in a step, over six. With so many times the usual steps,
    // of at most 0.3 radians, that is less than this part of the energy.
    private const int Fineness = 16;
    private const double Swing = 6e-5;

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

    [Fact]
    public void The_check_of_the_energy_sees_a_rise_that_stays_below_the_start()
    {
        // Van der Pol's oscillator comes down to its limit cycle from every start, and there gains energy in each swing.
        var selfExcited = Make.Oscillator(1, -0.5, Make.Cubic(0.5, Variable.Velocity));
        var energies = Energies(Make.ModelOf(selfExcited), new State([0], [3]));
        Assert.Equal(energies[0], energies.Max());
        Assert.True(LargestRise(energies) > 100 * Swing);
    }

    private static void AssertEnergyNeverRises(Model model)
    {
        var random = new Random(0);
        Assert.All(new[] { model.Dynamics.Mass, model.Dynamics.Stiffness }, matrix =>
            Assert.True(Operators.toMatrix(matrix).Cholesky().Determinant > 0)
        );
        double[] Within(double[] range, double times) => [.. range.Select(size => times * size * (2 * random.NextDouble() - 1))];
        foreach (var times in new[] { 1.0, 2, 3, 5, 10, 30, 100, 100 })
        {
            var energies = Energies(
                model,
                new State(Within(model.Range.Positions, times), Within(model.Range.Velocities, times)),
                model.Dynamics.Terms.OfType<Stretching>().Any() ? times : 1
            );
            Assert.InRange(LargestRise(energies), double.NegativeInfinity, Swing);
            Assert.True(energies[^1] < energies[0]);
        }
    }

    /// <param name="pace">Shortens the rows. Stretching is not guarded, so its frequency grows with the amplitude.</param>
    private static double[] Energies(Model model, State start, double pace = 1)
    {
        const int rows = 600;
        var stepping = Simulation.stepping(model, 0.05) with { Interval = 0.05 / pace };
        var run = Newmark.Integrate(new(model.Dynamics), [new(start, rows)], stepping.WithSubsteps(Fineness * stepping.Substeps))[
            0
        ];
        Assert.Null(run.FailedAt);
        return Mechanics.Energies.along(model.Dynamics, run, [.. Enumerable.Range(0, rows)]);
    }

    /// <summary>From any sample to the next, as a part of the energy there.</summary>
    private static double LargestRise(double[] energies) =>
        energies.Zip(energies.Skip(1), (before, after) => (after - before) / Math.Abs(before)).Max();
}

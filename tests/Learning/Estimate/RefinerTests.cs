using LOpInf.Learning;

namespace LOpInf.Tests;

public class RefinerTests
{
    private static readonly EstimationSettings Settings = Prepared.Settings.Estimation;
    private static readonly Record Duffing = Make.Solve(AutoTests.Duffing, [1.2], [0], Make.Times(600, 0.05));

    [Fact]
    public void The_equation_error_alone_recovers_a_clean_oscillator()
    {
        var fitted = EquationErrorFit.Solve(new Prepared(Duffing, 1).Model("cubic stiffness"), 1, Settings, new WorkCounter());
        AssertIsDuffing(fitted, 0.01);
    }

    [Fact]
    public void Multiple_shooting_recovers_a_noisy_oscillator_from_a_linear_start()
    {
        var data = new Prepared(AutoTests.Noisy(Duffing, 0.01), 1);
        var refined = Refine(data.Refiner(), data.Model("cubic stiffness"));
        Assert.True(refined.Misfit.Shooting.IsWhole);
        AssertIsDuffing(refined.Ansatz, 0.02);
    }

    [Theory]
    [InlineData("Search")]
    [InlineData("Training")]
    public void On_a_given_grid_and_frame_no_node_after_the_fitted_range_changes_the_coefficients(string rangeName)
    {
        var range = Enum.Parse<FitRange>(rangeName);
        var data = new Prepared(AutoTests.Noisy(Duffing, 0.01), 1);
        var record = data.Grid.Records.Single();
        double[] FitWithDataReversedFrom(int first)
        {
            Matrix<double> Reversed(Matrix<double> nodes) => nodes.MapIndexed((_, node, value) => node < first ? value : -value);
            var grid = data.Grid with { Records = [record with { Measured = Reversed(record.Measured) }] };
            var frame = data.Frame with { States = [Reversed(data.Frame.States[0])] };
            var start = data.Model("cubic stiffness") with { Frame = frame };
            return Refine(data.Refiner() with { Grid = grid, Range = range }, start).Ansatz.Parameters.Values;
        }

        var untouched = FitWithDataReversedFrom(record.Nodes);
        Assert.InRange(record.Fitted[range], 0.7 * record.Nodes, 0.91 * record.Nodes);
        Assert.Equal(untouched, FitWithDataReversedFrom(record.Fitted[range]));
        Assert.NotEqual(untouched, FitWithDataReversedFrom(record.Fitted[range] - 1));
    }

    private static Refined Refine(Refiner refiner, Ansatz start)
    {
        var work = new WorkCounter();
        return refiner.Refine(refiner.OnePeriodMisfit(start, work), work);
    }

    /// <summary>Compares the forces of the linear spring, of both springs and of the damper.</summary>
    private static void AssertIsDuffing(Ansatz ansatz, double tolerance)
    {
        double[] positions = [0.1, 1, 0];
        double[] velocities = [0, 0, 1];
        var forces = Forces.Of(ansatz.ToDynamics(), positions, velocities);
        for (var k = 0; k < forces.Length; k++)
            Assert.Equal(1, -forces[k] / AutoTests.Duffing([positions[k]], [velocities[k]])[0], tolerance);
    }
}

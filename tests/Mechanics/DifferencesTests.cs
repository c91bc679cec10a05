namespace LOpInf.Tests;

public class DifferencesTests
{
    [Fact]
    public void The_weights_are_the_tabulated_ones()
    {
        var weights = Differences.weights(8, [-4, -3, -2, -1, 0, 1, 2, 3, 4]);
        Assert.InRange(
            Make.RelativeError([0, 4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280], weights.Column(1).ToArray()[4..]),
            0,
            1e-12
        );
        Assert.InRange(
            Make.RelativeError([-205.0 / 72, 8.0 / 5, -1.0 / 5, 8.0 / 315, -1.0 / 560], weights.Column(2).ToArray()[4..]),
            0,
            1e-12
        );
    }

    [Fact]
    public void The_error_is_of_eighth_order()
    {
        static double Error(double step)
        {
            var motion = Differences.eighthOrder(Make.RecordOf(Make.Times(200, step), t => [Math.Sin(t)]));
            return Make.RelativeError(-motion.Positions, motion.Accelerations);
        }

        Assert.Equal(8, Math.Log2(Error(0.4) / Error(0.2)), 0.1);
    }

    [Fact]
    public void Uneven_steps_are_differenced_and_gaps_are_not()
    {
        var random = new Random(0);
        double[] times = [.. Make.Times(100, 0.05).Select((t, k) => t + 0.02 * random.NextDouble() + (k >= 50 ? 3 : 0))];
        var motion = Differences.eighthOrder(Make.RecordOf(times, t => [Math.Sin(t)]));
        Assert.Equal([.. Enumerable.Range(4, 42), .. Enumerable.Range(54, 42)], motion.Samples);
        Assert.InRange(
            Make.RelativeError([.. motion.Samples.Select(k => Math.Cos(times[k]))], motion.Velocities.Row(0).ToArray()),
            0,
            1e-10
        );
    }
}

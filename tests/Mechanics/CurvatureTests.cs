namespace LOpInf.Tests;

/// <summary>The rates of points whose motion is curved, and starts from such points.</summary>
public class CurvatureTests
{
    [Theory]
    [InlineData(Quantity.Velocity)]
    [InlineData(Quantity.Acceleration)]
    internal void A_curved_channel_changes_its_quantity_as_differences_of_its_displacement_do(Quantity quantity)
    {
        const double step = 2e-3;
        var stiffness = new BandMatrix(2, 0, (i, _) => 1 + 4 * i);
        var dynamics = new Dynamics(BandMatrix.Diagonal(2, 1), BandMatrix.Diagonal(2, 0.1), stiffness, []);
        var model = Make.ModelOf(dynamics).WithOutputs(RandomMap(Make.Channels(3)));
        Matrix<double> Simulated(OutputMap outputs)
        {
            Case[] cases = [new(new State([0.8, -0.5], [0.4, 1]), 1000)];
            var run = Simulation.run(model, step, Integration.quietly, outputs.Signals, cases)[0];
            return outputs.Apply(run, 0, 1000, []);
        }

        var displacements = Simulated(model.Outputs);
        Matrix<double> From(int first, Matrix<double> samples) => samples.SubMatrix(0, 3, first, 998);
        var expected = quantity == Quantity.Velocity
            ? (From(2, displacements) - From(0, displacements)) / (2 * step)
            : (From(2, displacements) - 2 * From(1, displacements) + From(0, displacements)) / (step * step);
        Assert.InRange(Make.RelativeError(expected, From(1, Simulated(model.Measuring(quantity).Outputs))), 0, 1e-4);

        Channel[] all = [.. model.Channels, .. model.Channels.Select(channel => channel.Measuring(quantity))];
        var both = Simulated(model.Outputs.WithDerivatives(all, [0, 1, 2, 0, 1, 2], CreateVector.Dense(6, 1.0)));
        Assert.InRange(Make.RelativeError(displacements, both.SubMatrix(0, 3, 0, 1000)), 0, 1e-14);
        Assert.InRange(Make.RelativeError(expected, both.SubMatrix(3, 3, 1, 998)), 0, 1e-4);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(90)]
    public void Condensing_channels_of_mixed_quantities_keeps_their_weighted_distances(int count)
    {
        var outputs = RandomMap([.. Make.Channels(count).Select((channel, i) => channel.Measuring((Quantity)(i % 3)))]);
        var random = new Random(1);
        var motion = new MotionRows(random.Normal(4), random.Normal(4), random.Normal(4), []);
        var samples = outputs.Apply(motion, 0, 2, []);
        var (condensed, condense) = outputs.Condensed();

        var distance = (samples.Column(0) - samples.Column(1)).PointwiseMultiply(outputs.Weights).L2Norm();
        var difference = condense.Invoke(samples).Column(0) - condensed.Apply(motion, 1, 1, []).Column(0);
        Assert.Equal(1, difference.L2Norm() / distance, 1e-12);
    }

    [Theory]
    [InlineData(Quantity.Velocity, "-q q' + 0.16 q^3 q'")]
    [InlineData(Quantity.Acceleration, "-q q'' - q'^2 + 0.16 q^3 q'' + 0.48 q^2 q'^2")]
    internal void The_rate_of_curved_motion_is_written_out_by_the_product_rule(Quantity quantity, string expected)
    {
        var outputs = Map(Make.Channels(1), Rows([0]), Rows([-0.5, 0, 0.04]));
        var model = Make.ModelOf(Make.Oscillator(1)).WithOutputs(outputs).Measuring(quantity);
        Assert.Equal($"channel q1 = {expected}", Equations.ofModel(model)[^1]);
    }

    [Fact]
    public void The_steady_velocity_of_a_curved_channel_has_twice_the_frequency_and_no_mean()
    {
        // The rate of -q² / 2, for q = A cos ωt, is A² ω sin(2ωt) / 2.
        var outputs = Map(Make.Channels(2), Rows([1], [0]), Rows([0], [-0.5]));
        var model = Make.ModelOf(Make.Oscillator(1, 0.1)).WithOutputs(outputs).Measuring(Quantity.Velocity);
        Assert.All(new Response(model, 0, 0, 1, false).Curve(0.05, 0.14, 0.18).Single(), point =>
        {
            var omega = Math.Tau * point.Frequency;
            var amplitude = 0.05 / double.Hypot(1 - omega * omega, 0.1 * omega);
            Assert.Equal(1, point.Amplitude / (amplitude * amplitude * omega / 2), 2e-3);
            Assert.Equal(0, point.Mean, 1e-12);
        });
    }

    [Fact]
    public void The_tip_of_a_link_turned_by_sixty_degrees_tells_its_angle_and_its_spin()
    {
        // The series of cos q - 1 and sin q, which are right to 4e-5 there.
        var series = Rows([-1 / 2.0, 0, 1 / 24.0, 0, -1 / 720.0, 0], [0, -1 / 6.0, 0, 1 / 120.0, 0, -1 / 5040.0]);
        var outputs = Map(Make.Channels(2), Rows([0], [1]), series);
        const double angle = Math.PI / 3;
        const double spin = 2;
        var tip = CreateVector.Dense([Math.Cos(angle) - 1, Math.Sin(angle)]);
        var speed = spin * CreateVector.Dense([-Math.Sin(angle), Math.Cos(angle)]);

        var (position, velocity) = outputs.Nearest(outputs.Rest + tip, speed);
        Assert.Equal(angle, position.Single(), 1e-4);
        Assert.Equal(spin, velocity.Single(), 1e-3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    public void Points_out_of_reach_are_never_missed_by_more_than_by_their_projection(int count)
    {
        var outputs = RandomMap(Make.Channels(count));
        var random = new Random(3);
        for (var trial = 0; trial < 20; trial++)
        {
            var wanted = CreateVector.Dense(random.Normal(count, 3));
            double Missed(double[] position) =>
                (outputs.Displacements(CreateVector.Dense(position)) - wanted).PointwiseMultiply(outputs.Weights).L2Norm();

            var (position, velocity) = outputs.Nearest(outputs.Rest + wanted, wanted);
            Assert.InRange(Missed(position), 0, Missed(outputs.Project(wanted)));
            Assert.All(velocity, value => Assert.True(double.IsFinite(value)));
        }
    }

    [Fact]
    public void Without_curvature_the_nearest_state_is_the_projection()
    {
        var outputs = RandomMap(Make.Channels(5)).Linearised();
        var points = CreateVector.Dense(new Random(4).Normal(5));
        var (position, velocity) = outputs.Nearest(points, 2 * points);
        Assert.Equal(outputs.Project(points), position);
        Assert.Equal(outputs.Project(2 * points), velocity);
    }

    /// <summary>Of two coordinates, up to the fourth degree.</summary>
    private static OutputMap RandomMap(Channel[] channels)
    {
        var random = new Random(0);
        var shapes = random.Normal(channels.Length, 2, 1);
        return Map(channels, shapes, random.Normal(channels.Length, OutputMap.ProductCount(2, degree: 4), 0.5));
    }

    private static OutputMap Map(Channel[] channels, Matrix<double> shapes, Matrix<double> products)
    {
        var offset = CreateVector.Dense(channels.Length, i => 3.0 * i);
        var weights = CreateVector.Dense(channels.Length, i => 1.0 + i);
        return new(channels, offset, weights, shapes, [new(OutputSource.Products, products)]);
    }

    private static Matrix<double> Rows(params double[][] rows) => CreateMatrix.DenseOfRowArrays(rows);
}

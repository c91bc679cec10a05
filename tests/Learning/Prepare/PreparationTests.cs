using LOpInf.Learning;

namespace LOpInf.Tests;

public class PreparationTests
{
    private static readonly double[] Times = Make.Times(2000, Math.PI / 100);

    [Fact]
    public void The_offset_noise_period_and_rank_are_measured()
    {
        var clean = Make.RecordOf(Times, t => [7 + Math.Sin(2 * t), 0.2 * Math.Sin(5 * t), 0]);
        var data = Prepared.Measure(AutoTests.Noisy(clean, 0.01));
        Assert.Equal(7, data.Mean[0], 1e-3);
        Assert.Equal(1, data.NoiseEnergy / (3 * 0.01 * 0.01), 0.15);
        Assert.Equal(Math.PI, data.Period, 0.1);
        Assert.Equal(5, data.Bands[1].Median, 0.1);
        Assert.Equal(2, data.SignalRank);
        Assert.Equal(0.2 / Math.Sqrt(1.04), data.ProjectionError(1), 2e-3);
    }

    [Theory]
    [InlineData(0.1, 0, 1)]
    [InlineData(1e-3, 0, 200)]
    [InlineData(1e-3, 1e-4, 50)]
    [InlineData(1e-3, 1e-2, 1)]
    public void A_far_smaller_channel_is_raised_to_a_fifth_as_far_as_its_noise_allows(double size, double noise, double weight)
    {
        var weights = ChannelWeights.Of(Make.Channels(2), [1, size], [0, noise * noise], new ChannelWeightSettings());
        Assert.Equal(1, weights[0]);
        Assert.Equal(weight, weights[1], 1e-9);
    }

    [Fact]
    public void Channels_of_one_unit_keep_their_sizes_whether_it_is_named_or_they_fall_off_by_degrees()
    {
        double[] WeightsOf(Channel[] channels, params double[] sizes) =>
            ChannelWeights.Of(channels, sizes, new double[sizes.Length], new ChannelWeightSettings());

        Assert.Equal([1, 1, 1, 1], WeightsOf(Make.Channels(4), 1, 0.1, 0.008, 0.001));
        Assert.Equal([1, 1], WeightsOf([new("a", "m", null, default), new("b", "m", null, default)], 1, 1e-3));
        Assert.Equal([1, 100, 100], WeightsOf(Make.Channels(3), 1, 2e-3, 5e-4));
    }

    [Fact]
    public void The_basis_and_the_weights_come_from_the_validation_samples_too()
    {
        Measurements WithLastTenth(double size) =>
            Prepared.Measure(Make.RecordOf(Times, t => [Math.Sin(2 * t), (t < Times[1800] ? 1e-3 : size) * Math.Sin(2 * t)]));
        var quiet = WithLastTenth(1e-3);
        var loud = WithLastTenth(1);
        Assert.Equal(1800, loud.Records[0].Fitted.Training);
        Assert.Equal(200, quiet.Weights[1], 1e-6);
        Assert.Equal(1, loud.Weights[1]);
        Assert.Equal(1, quiet.Pod.NumericalRank);
        Assert.Equal(2, loud.Pod.NumericalRank);
    }

    [Fact]
    public void The_held_out_quarter_is_taken_from_the_part_that_moves()
    {
        var record = Make.RecordOf(Times, t => [t < 8 * Math.PI ? Math.Sin(2 * t) : 0]);
        Assert.InRange(Prepared.Measure(record).Records[0].Fitted.Search, 0.75 * 780, 0.75 * 900);
    }

    [Fact]
    public void The_grid_thins_an_oversampled_record_and_gives_its_derivatives_and_its_gaps()
    {
        double[] times = [.. Times.Where(t => t is not (> 20 and < 22))];
        var (grid, motion, _) = new Prepared(Make.RecordOf(times, t => [Math.Sin(2 * t)]), 1).Differentiated;
        var record = grid.Records.Single();
        Assert.InRange(grid.Step, 2 * Times[1], Math.PI / 10 * 1.05);
        Assert.False(record.HasData((int)(21 / grid.Step)));

        int[] interior = [.. Enumerable.Range(0, record.Nodes).Where(record.IsInterior)];
        double[] expected = [.. interior.Select(node => -4 * Math.Sin(2 * node * grid.Step))];
        Assert.InRange(Make.RelativeError(expected, [.. interior.Select(node => motion[0].Accelerations[0, node])]), 0, 0.01);
    }
}

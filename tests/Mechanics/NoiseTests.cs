namespace LOpInf.Tests;

public class NoiseTests
{
    private static double SizeIn(Record record) => Math.Sqrt(Noise.variances([record])[0]);

    [Theory]
    [InlineData(20, 0.08)]
    [InlineData(100, 0.04)]
    [InlineData(700, 0.02)]
    [InlineData(5000, 0.02)]
    public void White_noise_gives_its_variance_on_average(int samples, double tolerance)
    {
        var random = new Random(samples);
        var record = Make.RecordOf(Make.Times(samples, 1), _ => random.Normal(20 + 10_000 / samples, 3));
        Assert.Equal(1, Noise.variances([record]).Average() / 9, tolerance);
    }

    [Fact]
    public void Modes_up_to_half_the_sampling_rate_are_not_noise()
    {
        var random = new Random(1);
        double[] hertz = [34, 212, 579, 630];
        double Modes(double t) => hertz.Sum(f => Math.Exp(-0.002 * f * t) * Math.Sin(Math.Tau * f * t));
        var times = Make.Times(2048, 1 / 1280.0);
        Assert.InRange(SizeIn(Make.RecordOf(times, t => [1e4 + Modes(t)])), 0, 1e-7);
        Assert.Equal(1e-3, SizeIn(Make.RecordOf(times, t => [Modes(t) + random.Normal(1, 1e-3)[0]])), 6e-5);
    }

    [Fact]
    public void Random_motion_over_most_of_the_band_is_not_noise()
    {
        var random = new Random(2);
        var lines = Enumerable.Range(1, 450).Select(k => (Hertz: k / 1000.0, Phase: Math.Tau * random.NextDouble())).ToArray();
        double Motion(double t) => lines.Sum(line => Math.Sin(Math.Tau * line.Hertz * t + line.Phase));
        Assert.Equal(0.1, SizeIn(Make.RecordOf(Make.Times(6000, 1), t => [Motion(t) + random.Normal(1, 0.1)[0]])), 0.015);
    }

    [Fact]
    public void A_blow_a_jump_and_a_gap_are_not_noise()
    {
        var random = new Random(3);
        double Motion(double t) => (t < 500 ? 0 : Math.Exp(-0.001 * t) * Math.Cos(2.6 * t)) + (t < 3000 ? 0 : 5);
        var record = Make.RecordOf(Make.Times(6000, 1), t => [Motion(t) + random.Normal(1, 1e-3)[0]]);
        Assert.Equal(1e-3, SizeIn(record), 6e-5);
        Assert.Equal(1e-3, SizeIn(record.Keeping([.. Enumerable.Range(0, 6000).Where(k => k is < 1500 or > 1530)])), 6e-5);
    }

    [Fact]
    public void Clean_motion_has_no_noise_where_it_is_short_or_uneven()
    {
        var random = new Random(4);
        double[] uneven = [.. Make.Times(500, 0.1).Select(t => t + 0.06 * random.NextDouble())];
        Assert.InRange(SizeIn(Make.RecordOf(uneven, t => [Math.Sin(t)])), 0, 1e-7);
        Assert.InRange(SizeIn(Make.RecordOf(Make.Times(20, 0.4), t => [Math.Sin(t)])), 0, 1e-4);
        Assert.Equal(0, SizeIn(Make.RecordOf(Make.Times(100, 1), _ => [7])));
    }
}

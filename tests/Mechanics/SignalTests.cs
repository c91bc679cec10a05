namespace LOpInf.Tests;

public class SignalTests
{
    private static double Decay(double t) => Math.Exp(-0.8 * t) * Math.Cos(2 * Math.PI * 20 * t + 1);

    [Fact]
    public void A_band_keeps_its_mode_up_to_the_ends_and_drops_the_rest()
    {
        var times = Make.Times(2000, 1e-3);
        var filtered = Filter
            .bandPass(12, 35, Make.RecordOf(times, t => [Decay(t) + 5 + 0.5 * Math.Sin(2 * Math.PI * 90 * t)]))
            .Values.Row(0)
            .ToArray();
        Assert.InRange(Make.RelativeError([.. times.Select(Decay)], filtered), 0, 0.005);
        Assert.InRange(Make.RelativeError([.. times[..50].Select(Decay)], filtered[..50]), 0, 0.02);
    }

    [Fact]
    public void Integration_recovers_a_displacement_from_a_biased_acceleration()
    {
        var times = Make.Times(1000, 0.02);
        var found = Filter.integrate(2, 3, 0.02, [.. times.Select(t => 9.81 - 49 * Math.Sin(7 * t))]);
        Assert.InRange(Make.RelativeError([.. times.Select(t => Math.Sin(7 * t))], found), 0, 0.01);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.6)]
    public void Noise_is_told_from_motion_and_smoothed_away(double jitter)
    {
        var random = new Random(0);
        double[] times = [.. Make.Times(8000, 0.002).Select((t, k) => k == 0 ? 0 : t + 0.002 * jitter * random.NextDouble())];
        var record = Make.RecordOf(times, t => [Math.Sin(5 * t) + random.Normal(1, 0.03)[0]]);
        Assert.Equal(0.03, Math.Sqrt(Noise.variances([record])[0]), 0.002);

        var smooth = Smoothing.onGrid(0.1, record);
        double[] exact = [.. smooth.Samples.Select(node => -25 * Math.Sin(0.5 * node))];

        // Least squares on 400 samples within ±0.4 s leaves the noise σ √(Σ (2n + 1) Pₙ''(0)² / 400) / 0.4², over Legendre's P₂ to P₈.
        var expected = 0.03 * Math.Sqrt(9380.0 / 400) / 0.16 / (25 / Math.Sqrt(2));
        Assert.Equal(expected, Make.RelativeError(exact[4..^4], smooth.Accelerations.Row(0).ToArray()[4..^4]), 0.15 * expected);
    }
}

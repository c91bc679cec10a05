namespace LOpInf.Tests;

/// <summary>Clocks and values of extreme size give the usual result, or a refusal with its cause.</summary>
public class ExtremeScaleTests : Scratch
{
    private const int Samples = 120;
    private const double RadiansPerSample = 0.35;

    [Theory]
    [InlineData(1e8, 1, "lopinf", "too slow for --method lopinf")]
    [InlineData(1e-3, 1e-160, "auto", "too small to learn from")]
    public void What_a_method_cannot_compute_with_is_refused(double step, double size, string method, string cause) =>
        AssertRefused(cause, "fit", Decay("data.csv", step, size), "--method", method, "--out", In("model"));

    [Fact]
    public void A_record_on_a_far_longer_clock_than_the_model_is_refused()
    {
        var data = Decay("data.csv", 1e-3, 1);
        Succeed("fit", data, "--method", "lopinf", "--out", In("model"));
        AssertRefused("Check the unit of the time", "validate", In("model"), Decay("slow.csv", 1e3, 1));
        AssertRefused("mostly gaps", "validate", In("model"), Save("gap.csv", File.ReadAllText(data) + "1e8,0.5\n"));
    }

    [Theory]
    [InlineData(1e-12)]
    [InlineData(1e12)]
    public void The_force_at_resonance_does_not_depend_on_the_unit_of_time(double omega)
    {
        const double DampingRatio = 0.03;
        const double Amplitude = 0.5;
        var oscillator = Make.Oscillator(omega * omega, 2 * DampingRatio * omega, Make.Cubic(0.2 * omega * omega));
        var response = new Response(Make.ModelOf(oscillator, Math.Tau / omega), 0, 0, 0, false);
        var resonant = omega * Math.Sqrt(1 + 0.75 * 0.2 * Amplitude * Amplitude);
        var expected = 2 * DampingRatio * omega * resonant * Amplitude;
        Assert.Equal(1, response.DriveFor(resonant / Math.Tau, Amplitude) / expected, 0.01);
    }

    private static void AssertRefused(string cause, params object[] arguments)
    {
        var outcome = Lopinf(arguments);
        Assert.Equal(2, outcome.Status);
        Assert.Contains(cause, outcome.Errors);
    }

    private string Decay(string name, double step, double size)
    {
        string Row(int k) => $"{k * step},{size * Math.Exp(-0.01 * k) * Math.Cos(RadiansPerSample * k)}\n";
        return Save(name, "t [s],x\n" + string.Concat(Enumerable.Range(0, Samples).Select(Row)));
    }
}

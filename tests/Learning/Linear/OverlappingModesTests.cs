using LOpInf.Learning;
using Complex = System.Numerics.Complex;

namespace LOpInf.Tests;

public class OverlappingModesTests
{
    [Theory]
    [InlineData(10.15, 1, true)]
    [InlineData(10.25, 1, false)]
    [InlineData(10.15, -1, false)]
    public void Modes_of_one_shape_overlap_within_the_wider_half_power_band(double omega, double secondEntry, bool overlaps)
    {
        static Pole Mode(double omega, double ratio, double second) =>
            new(Pole.ValueOf(omega, ratio), CreateVector.Dense<Complex>([1, second]));

        Pole[] poles = [Mode(omega, 0.001, secondEntry), Mode(4, 0.02, 1), Mode(10, 0.02, 1)];
        var pair = OverlappingModes.Among(poles, new());
        Assert.Equal(overlaps ? new OverlappingModes(poles[2], poles[0]) : null, pair);
    }

    [Fact]
    public void A_true_pair_is_kept_and_a_prediction_warns_of_an_opening_too_short_to_part_it()
    {
        static double Decay(double t, double hertz, double rate) => Math.Exp(-rate * t) * Math.Cos(Math.Tau * hertz * t);
        static Record Hit(double second) =>
            Make.RecordOf(Make.Times(600, 0.1), t => [Decay(t, 1, 0.03) + second * Decay(t, 1.01, 0.1) + Decay(t, 2.7, 0.1)]);

        var result = Fitter.Fit([Hit(1), Hit(-0.7)], new());
        var frequencies = Modes.ofModel(result.Model).Select(mode => mode.Linear.Frequency);
        Assert.Equal([1, 1.01, 2.7], frequencies, (a, b) => Math.Abs(a - b) < 1e-3);
        Assert.Contains(result.Learned.Choices, choice => choice.Contains("overlap"));

        // The pair must be watched for as long as its shorter-lived mode lasts.
        var opening = result.Model.Range.Opening;
        Assert.Equal(1 / 0.1, opening, 0.2);
        Assert.Contains(result.Learned.Choices, choice => choice.Contains($"needs its first {opening:G3} s"));

        string[] WarningsFrom(int samples)
        {
            List<string> warnings = [];
            Prediction.free(result.Model, InitialState.Of(result.Model, Hit(0.5).Slice(0, samples)), 1, warnings.Add);
            return [.. warnings];
        }

        Assert.Empty(WarningsFrom(80));
        Assert.Contains($"spans 2.9 s, but the model needs {opening:G3} s", Assert.Single(WarningsFrom(30)));
    }
}

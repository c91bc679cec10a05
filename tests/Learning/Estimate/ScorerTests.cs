using LOpInf.Learning;

namespace LOpInf.Tests;

/// <summary>The model is q'' + 4 q = 0 in the first channel, so its simulation is known: a cos 2t.</summary>
public class ScorerTests
{
    // Forty whole periods, so that the mean square is one half.
    private static readonly double[] Times = Make.Times(2000, Math.PI / 50);

    // Errors are relative to the motion together with 30% of the typical motion.
    private const double Scale = 1 + 0.3 * 0.3;

    [Fact]
    public void A_wrong_amplitude_scores_its_squared_error()
    {
        var score = Score(Make.RecordOf(Times, t => [Math.Cos(2 * t)]), amplitude: 0.9);
        Assert.Equal(0.01 / Scale, score.Fitted.Total, 5e-5);
        Assert.Equal(0.01 / Scale, score.HeldOut.Total, 5e-5);
        Assert.Equal(0.1 / Math.Sqrt(Scale), score.RemovableError, 3e-4);
    }

    [Fact]
    public void An_error_in_the_last_quarter_counts_only_as_held_out()
    {
        var score = Score(Make.RecordOf(Times, t => [(t < 30.25 * Math.PI ? 1 : -1) * Math.Cos(2 * t)]), amplitude: 1);
        Assert.InRange(score.Fitted.Total, 0, 1e-6);
        Assert.Equal(4 * (9.75 / 10) / Scale, score.HeldOut.Total, 0.03);
    }

    [Fact]
    public void Noise_is_not_held_against_the_true_model()
    {
        var error = Score(AutoTests.Noisy(Make.RecordOf(Times, t => [Math.Cos(2 * t)]), 0.03), amplitude: 1).Overall;
        Assert.Equal(1, error.Total / (0.03 * 0.03 / 0.5 / Scale), 0.1);
        Assert.InRange(error.AboveNoise, 0, 0.15 * error.Total);
    }

    [Fact]
    public void Motion_outside_the_basis_counts_as_error_but_not_as_removable()
    {
        var score = Score(Make.RecordOf(Times, t => [Math.Cos(2 * t), 0.2 * Math.Sin(5 * t)]), amplitude: 1);
        Assert.Equal(Math.Sqrt(0.04 / 1.04 / Scale), score.Error, 1e-3);
        Assert.InRange(score.RemovableError, 0, 1e-3);
    }

    private static SimulationScore Score(Record record, double amplitude)
    {
        var data = new Prepared(record, 1);
        var linear = data.Model();
        var rest = -(data.Data.Mean[0] + data.Frame.Projection!.Centre[0]);
        var ansatz = linear with { Parameters = linear.Parameters.WithValues([rest, 4, 0]) };
        var stepping = new Stepping(0.01, 1, Stepping.FoxGoodwin);
        return new Scorer(data.Data, data.Grid, new()).Score(ansatz, _ => [amplitude, 0], stepping, FitRange.Search, new());
    }
}

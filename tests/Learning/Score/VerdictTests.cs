using LOpInf.Learning;

namespace LOpInf.Tests;

public class VerdictTests
{
    private static readonly double[] Times = Make.Times(800, 0.08);

    private static readonly Record TwoModes = Make.RecordOf(Times, t =>
        [Math.Exp(-0.2 * t) * (Math.Cos(2 * t) + 0.4 * Math.Cos(35 * t))]
    );

    [Theory]
    [InlineData("pure noise", "mostly noise")]
    [InlineData("self-excited", "self-excited")]
    [InlineData("forced", "forced")]
    [InlineData("chaos", "chaotic")]
    public void Data_that_no_free_structure_explains_is_called_poor_with_a_likely_reason(string kind, string reason)
    {
        var record = kind switch
        {
            "pure noise" => AutoTests.Noisy(Make.RecordOf(Times, _ => [0, 0]), 1),
            "self-excited" => Make.Solve((q, v) => [0.2 * (1 - q[0] * q[0]) * v[0] - 4 * q[0]], [0.1], [0], Times),
            "forced" => Make.RecordOf(Times, t => [Math.Exp(-0.1 * t) * Math.Cos(2 * t) + 0.5 * Math.Sin(3.3 * t)]),
            _ => Make.Solve(
                (q, _) => [-q[0] - 8 * q[0] * q[1] * q[1], -1.3 * q[1] - 8 * q[1] * q[0] * q[0]],
                [1.2, 0.9],
                [0, 0],
                Make.Times(1200, 0.06)
            ),
        };
        var result = Fitter.Fit([record], new());
        Assert.Equal("poor", result.Verdict);
        Assert.Contains(reason, result.Fault);
    }

    [Fact]
    public void One_sensor_on_two_masses_is_too_few_only_for_a_model_of_rank_one()
    {
        var record = Make.Solve(AutoTests.TwoMasses, [0.5, 0.8], [2, 0], Times).Select([0]);
        Assert.Contains("too few sensors", Fitter.Fit([record], new() { Rank = 1 }).Fault);

        var result = Fitter.Fit([record], new());
        Assert.Equal(("good", 2), (result.Verdict, result.Model.Rank));
        Assert.InRange(result.ValidationError!.Value, 0, 0.01);
    }

    [Fact]
    public void A_ring_down_that_ends_in_noise_is_good_and_its_large_error_is_explained()
    {
        var result = Judged(AutoTests.Noisy(Make.RecordOf(Times, t => [Math.Exp(-0.2 * t) * Math.Cos(2 * t)]), 0.003), new());
        Assert.InRange(result.ValidationError!.Value, 0.9, 1.1);
        Assert.InRange(result.ErrorBeyondNoise!.Value, 0, 0.01);
        Assert.Equal("good", result.Verdict);
        Assert.Contains("has died away", result.Judged.Remark);
    }

    [Fact]
    public void A_fast_mode_that_is_left_out_is_named_and_not_taken_for_noise()
    {
        var fault = Judged(TwoModes, new()).Fault;
        Assert.Matches(@"largest at 5\.5[67]\d? Hz, where the model has no mode.*--rank.*--band", fault);
    }

    [Theory]
    [InlineData("auto", false)]
    [InlineData("auto", true)]
    [InlineData("lopinf", false)]
    public void Advice_names_no_option_that_was_given(string method, bool conservative)
    {
        var cuts = UserCuts.From | UserCuts.Until | UserCuts.Band;
        var options = new FitOptions { Method = method, Conservative = conservative, Rank = 1, Cuts = cuts };
        Record[] records =
        [
            TwoModes,
            Make.RecordOf(Times, t => [Math.Exp(-0.2 * (t % 33)) * Math.Cos(2 * (t % 33))]),
            AutoTests.Noisy(Make.RecordOf(Times, _ => [0]), 1),
            Make.RecordOf(Times, t => [Math.Exp(0.02 * t) * Math.Cos(2 * t)]),
            Make.RecordOf(Times, t => [Math.Exp(-0.2 * t) * Math.Cos(2 * t) + (t > 60 ? 0.05 * Math.Sin(t) : 0)]),
        ];
        string[] faults = [.. records.Select(record => Judged(record, options).Fault), Verdict.OfDivergence(options).Fault];
        Assert.All(faults, Assert.NotNull);
        Assert.All(faults, fault => Assert.DoesNotMatch("--(from|until|band|rank|method|conservative)", fault));
    }

    /// <summary>The verdict on the model whose motion is exp(-0.2 t) cos 2t.</summary>
    private static FitResult Judged(Record record, FitOptions options) =>
        Fitter.Judge(new Learned(Make.ModelOf(Make.Oscillator(4.04, 0.4), Math.PI), [1], []), [new(record, 720)], options);
}

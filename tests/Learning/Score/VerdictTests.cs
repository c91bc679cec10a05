using LOpInf.Learning;

namespace LOpInf.Tests;

public class VerdictTests
{
    private static readonly double[] Times = Make.Times(800, 0.08);

    [Theory]
    [InlineData("pure noise", "mostly noise")]
    [InlineData("self-excited", "self-excited")]
    [InlineData("forced", "forced")]
    [InlineData("one sensor", "too few sensors")]
    [InlineData("chaos", "chaotic")]
    [InlineData("joined", "jumps at t = 3")]
    public void Data_that_no_free_structure_explains_is_called_poor_with_a_likely_reason(string kind, string reason)
    {
        var record = kind switch
        {
            "pure noise" => AutoTests.Noisy(Make.RecordOf(Times, _ => [0, 0]), 1),
            "self-excited" => Make.Solve((q, v) => [0.2 * (1 - q[0] * q[0]) * v[0] - 4 * q[0]], [0.1], [0], Times),
            "forced" => Make.RecordOf(Times, t => [Math.Exp(-0.1 * t) * Math.Cos(2 * t) + 0.5 * Math.Sin(3.3 * t)]),
            "one sensor" => Make.Solve(AutoTests.TwoMasses, [0.5, 0.8], [2, 0], Times).Select([0]),
            "chaos" => Make.Solve(
                (q, _) => [-q[0] - 8 * q[0] * q[1] * q[1], -1.3 * q[1] - 8 * q[1] * q[0] * q[0]],
                [1.2, 0.9],
                [0, 0],
                Make.Times(2500, 0.06)
            ),
            _ => Make.RecordOf(Times, t => [Math.Exp(-0.05 * (t % 33)) * Math.Cos(2 * (t % 33))]),
        };
        var result = Fitter.Fit([record], new() { Cuts = kind == "joined" ? UserCuts.From : UserCuts.None });
        Assert.Equal("poor", result.Verdict);
        Assert.Contains(reason, result.Fault);
    }

    [Fact]
    public void A_ring_down_that_ends_in_noise_is_good()
    {
        var result = Fitter.Fit(
            [AutoTests.Noisy(Make.RecordOf(Times, t => [Math.Exp(-0.2 * t) * Math.Cos(2 * t)]), 0.003)],
            new()
        );
        Assert.InRange(result.ValidationError!.Value, 0.9, 1.1);
        Assert.Equal("good", result.Verdict);
    }
}

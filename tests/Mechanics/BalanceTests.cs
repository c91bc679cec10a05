namespace LOpInf.Tests;

public class BalanceTests
{
    [Fact]
    public void Its_derivatives_by_the_coefficients_and_the_frequency_agree_with_central_differences()
    {
        const double omega = 1.7;
        const double nudge = 1e-6;
        var random = new Random(0);
        var guarded = Samples.Guarded(random);
        var balance = new Balance(Make.ModelOf(guarded with { Terms = [.. guarded.Terms.Where(term => term.MemorySize == 0)] }));
        var series = CreateVector.Dense(random.Normal(balance.Size, 0.1));
        var direction = CreateVector.Dense(random.Normal(balance.Size));
        var (byCoefficients, byFrequency) = balance.Jacobian(series, omega);

        double[] Slope(Func<double, Vector<double>> at) => [.. (at(nudge) - at(-nudge)) / (2 * nudge)];
        Assert.InRange(
            Make.RelativeError(Slope(x => balance.Residual(series + x * direction, omega)), [.. byCoefficients * direction]),
            0,
            1e-7
        );
        Assert.InRange(Make.RelativeError(Slope(x => balance.Residual(series, omega + x)), [.. byFrequency]), 0, 1e-7);
    }
}

namespace LOpInf.Tests;

public class BalanceTests
{
    /// <summary>The smaller motion leaves the stops open and the sliders stuck.</summary>
    [Theory]
    [InlineData(0.01)]
    [InlineData(0.4)]
    public void Its_derivatives_by_the_coefficients_and_the_frequency_agree_with_central_differences(double size)
    {
        const double omega = 1.7;
        const double nudge = 1e-7;
        var random = new Random(0);
        var balance = new Balance(Make.ModelOf(Samples.Guarded(random)), harmonics: 7);
        var series = CreateVector.Dense(random.Normal(balance.Size, size));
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

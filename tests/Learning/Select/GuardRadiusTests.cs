using LOpInf.Learning;

namespace LOpInf.Tests;

public class GuardRadiusTests
{
    // The force q + c q³ keeps a tenth of its linear part up to q = √(-0.9 / c), and the data reaches q = 1.
    [Theory]
    [InlineData(0.5, 3)]
    [InlineData(-0.9 / (2.2 * 2.2), 2)]
    [InlineData(-0.9 / (1.4 * 1.4), 1.3)]
    [InlineData(-0.9, 1.15)]
    public void The_terms_are_trusted_as_far_as_the_force_restores(double cubic, double radius)
    {
        var ansatz = new Prepared(Make.RecordOf(Make.Times(600, 0.1), t => [Math.Cos(t)]), 1).Model("cubic stiffness");
        ansatz = ansatz with { Parameters = ansatz.Parameters.WithValues([0, 1, 0, cubic / 4]) };
        Assert.Equal(1 + cubic, Forces.Of(ansatz.ToDynamics(), [1], [0])[0], 0.02);
        Assert.Equal(radius, GuardRadius.Choose(ansatz, new GuardRadiusSettings()).GuardRadii.Position);
    }
}

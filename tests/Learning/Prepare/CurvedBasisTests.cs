using LOpInf.Learning;

namespace LOpInf.Tests;

public class CurvedBasisTests
{
    private static readonly double[] Times = Make.Times(2000, 0.05);

    [Fact]
    public void A_shape_that_follows_a_mode_comes_after_a_weaker_mode_of_its_own()
    {
        static double Bending(double t) => Math.Exp(-0.01 * t) * Math.Cos(2 * t);
        var record = Make.RecordOf(Times, t => [Bending(t), 0.4 * Bending(t) * Bending(t), 0.05 * Math.Sin(7.3 * t)]);
        var flat = Prepared.Measure(AutoTests.Noisy(record, 1e-3));
        var curved = flat.AlongCurves();

        Assert.Equal((3, 2), (flat.Modes, curved.Modes));
        Assert.Equal(2, curved.Pod.Basis(2).Column(1).AbsoluteMaximumIndex());
        Assert.InRange(flat.ProjectionError(2), 0.05, 0.1);
        Assert.InRange(curved.ProjectionError(2), 0, 0.003);
    }

    [Fact]
    public void A_mode_near_twice_the_frequency_of_another_keeps_its_place()
    {
        var flat = Prepared.Measure(Make.RecordOf(Times, t => [Math.Cos(2 * t), 0.2 * Math.Cos(4.04 * t)]));
        Assert.Same(flat, flat.AlongCurves());
    }
}

using LOpInf.Learning;

namespace LOpInf.Tests;

public class DeliveryTests
{
    [Fact]
    public void A_long_decay_gets_an_opening_that_tells_its_amplitude_closely_enough()
    {
        // The frequency falls with the amplitude, so noise in one period's amplitude spoils the phase of 150.
        double[] times = Make.Times(1800, 0.26);
        var clean = Make.Solve((q, v) => [-0.006 * v[0] - 4 * q[0] - Math.Pow(q[0], 3)], [1], [0], times);
        var record = AutoTests.Noisy(clean, 0.01);
        var model = Fitter.Fit([record], new() { Terms = ["cubic"] }).Model;
        double ErrorOf(Model one) => Make.RelativeError(clean.Values, Prediction.retrace(one, record).Values);

        Assert.True(model.Range.NeedsLongOpening);
        Assert.InRange(ErrorOf(model), 0, 0.02);
        Assert.True(ErrorOf(model.WithOpening(model.Range.Period)) > 0.04);
    }

    [Fact]
    public void A_fast_mode_that_the_model_lacks_hardly_leaks_into_the_starting_state()
    {
        var model = Make.ModelOf(Make.Oscillator(1));
        var times = Make.Times(101, model.Range.Period / 100);
        var omega = 9.5 * 2 * Math.PI / model.Range.Period;
        var state = StateEstimate.ofRecord(model, Make.RecordOf(times, t => [Math.Cos(t) + 0.1 * Math.Sin(omega * t)]));

        // Plain least squares would err by 0.1 / (π · 9.5) · 2, which is 0.007.
        Assert.Equal(1, state.Position[0], 1e-3);
        Assert.Equal(0, state.Velocity[0], 1e-3);
    }
}

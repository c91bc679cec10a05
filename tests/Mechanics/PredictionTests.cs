namespace LOpInf.Tests;

public class PredictionTests
{
    private static readonly Model Duffing = Make.ModelOf(Make.Oscillator(1, 0.02, Make.Cubic(0.5)));

    [Theory]
    [InlineData(0.002)]
    [InlineData(0.1)]
    [InlineData(1.1)]
    public void A_prediction_is_accurate_at_any_time_step(double step)
    {
        var truth = Truth(Make.Times((int)(60 / step) + 1, step), (int)(step * 200) + 1);
        var predicted = Prediction.predict(Duffing, truth, truth.Duration, null);
        Assert.InRange(Make.RelativeError(truth.Values, predicted.Values), 0, 2e-3);
    }

    [Theory]
    [InlineData(0.3, 0.1, 4)]
    [InlineData(0.7, 0.1, 8)]
    [InlineData(16, 1e-3, 16001)]
    [InlineData(0, 0.1, 1)]
    public void The_time_axis_is_not_one_sample_too_long(double duration, double step, int rows) =>
        Assert.Equal(rows, Prediction.predict(Duffing, Truth(Make.Times(10, step)), duration, null).Samples);

    [Fact]
    public void Only_the_first_period_informs_the_start()
    {
        var truth = Truth(Make.Times(400, 0.05));
        var spoiled = truth.WithValues(truth.Values.MapIndexed((_, k, value) => truth.Times[k] > 2 * Math.PI ? 99 : value));
        Assert.Equal(Prediction.predict(Duffing, truth, 5, null).Values, Prediction.predict(Duffing, spoiled, 5, null).Values);
    }

    [Fact]
    public void The_start_is_found_through_noise_and_uneven_steps()
    {
        var random = new Random(2);
        var truth = Truth([.. Make.Times(600, 0.01).Select((t, k) => k == 0 ? 0 : t + 0.005 * random.NextDouble())]);
        var (position, velocity) = StateEstimate.ofRecord(Duffing, truth.WithValues(truth.Values + random.Normal(1, 600, 0.05)));
        Assert.Equal(0.8, position[0], 0.015);
        Assert.Equal(-0.5, velocity[0], 0.015);
    }

    [Fact]
    public void An_unstable_model_fails_with_the_time()
    {
        var start = Make.RecordOf([.. Make.Times(20, 0.001).Select(t => t + 5)], t => [1 / (6 - t)]);
        var model = Make.ModelOf(Make.Oscillator(0, 0, Make.Cubic(-2)));
        Assert.Matches(@"t = (5\.99|6[.,])", Assert.Throws<RunException>(() => Prediction.predict(model, start, 3, null)).Message);
    }

    private static Record Truth(double[] times, int substeps = 20) =>
        Make.Solve((q, v) => [-q[0] - 0.02 * v[0] - 0.5 * q[0] * q[0] * q[0]], [0.8], [-0.5], times, substeps: substeps);
}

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
        var predicted = Predict(Duffing, truth, truth.Duration, _ => { });
        Assert.InRange(Make.RelativeError(truth.Values, predicted.Values), 0, 2e-3);
    }

    [Theory]
    [InlineData(0.3, 0.1, 4)]
    [InlineData(0.7, 0.1, 8)]
    [InlineData(16, 1e-3, 16001)]
    [InlineData(0, 0.1, 1)]
    public void The_time_axis_is_not_one_sample_too_long(double duration, double step, int rows) =>
        Assert.Equal(rows, Predict(Duffing, Truth(Make.Times(10, step)), duration, _ => { }).Samples);

    [Fact]
    public void Only_the_first_period_informs_the_start()
    {
        var truth = Truth(Make.Times(400, 0.05));
        var spoiled = truth.WithValues(truth.Values.MapIndexed((_, k, value) => truth.Times[k] > 2 * Math.PI ? 99 : value));
        Assert.Equal(
            Predict(Duffing, truth, 5, _ => { }).Values,
            Predict(Duffing, spoiled, 5, _ => { }).Values
        );
    }

    [Fact]
    public void The_start_is_found_through_noise_and_uneven_steps()
    {
        var random = new Random(2);
        var truth = Truth([.. Make.Times(600, 0.01).Select((t, k) => k == 0 ? 0 : t + 0.005 * random.NextDouble())]);
        var (position, velocity, _) = StateEstimate.ofRecord(
            Duffing,
            truth.WithValues(truth.Values + random.Normal(1, 600, 0.05))
        );
        Assert.Equal(0.8, position[0], 0.015);
        Assert.Equal(-0.5, velocity[0], 0.015);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(3, 1)]
    public void Leaving_the_training_range_is_warned_of(double size, int count)
    {
        List<string> warnings = [];
        var start = Make.RecordOf(Make.Times(30, 0.01), t => [size * Math.Sin(t)]);
        Predict(Make.ModelOf(Make.Oscillator(1)), start, 10, warnings.Add);
        Assert.Equal(count, warnings.Count);
        Assert.All(warnings, warning => Assert.Contains("t = 0.4, and reaches 3.0 times", warning));
    }

    [Fact]
    public void Modes_have_the_frequency_and_damping_of_harmonic_balance()
    {
        var friction = Element.Of<PowerLaw>(Variable.Velocity, 1, [1], [0.01, 0, 1e-6]);
        var mode = Modes.ofModel(Make.ModelOf(Make.Oscillator(4, 0.2, Make.Cubic(2), friction))).Single();
        var omega = Math.Sqrt(4 + 0.75 * 2);
        Assert.Equal([1 / Math.PI, 0.05], new[] { mode.Linear.Frequency, mode.Linear.DampingRatio }, (a, b) =>
            Math.Abs(a - b) < 1e-9
        );
        Assert.Equal(omega / (2 * Math.PI), mode.Large.Frequency, 1e-9);
        Assert.Equal((0.2 + 4 * 0.01 / (Math.PI * omega)) / (2 * omega), mode.Large.DampingRatio, 1e-6);
    }

    [Fact]
    public void An_unstable_model_fails_with_the_time()
    {
        var start = Make.RecordOf([.. Make.Times(20, 0.001).Select(t => t + 5)], t => [1 / (6 - t)]);
        var model = Make.ModelOf(Make.Oscillator(0, 0, Make.Cubic(-2)));
        Assert.Matches(
            @"t = (5\.99|6[.,])",
            Assert.Throws<RunException>(() => Predict(model, start, 3, _ => { })).Message
        );
    }

    private static Record Predict(Model model, Record start, double duration, Action<string> warn) =>
        Prediction.free(model, InitialState.Of(model, start), duration, warn);

    private static Record Truth(double[] times, int substeps = 20) =>
        Make.Solve((q, v) => [-q[0] - 0.02 * v[0] - 0.5 * q[0] * q[0] * q[0]], [0.8], [-0.5], times, substeps: substeps);
}

namespace LOpInf.Tests;

public class InputHistoryTests
{
    [Theory]
    [InlineData(0.02, 1e-4)]
    [InlineData(0.11, 1e-4)]
    [InlineData(0.45, 2e-3)]
    public void Band_limited_inputs_follow_a_sine_between_its_samples(double cyclesPerSample, double tolerance)
    {
        double Sine(double time) => Math.Sin(2 * Math.PI * cyclesPerSample * time / 0.5 + 1);
        double[] times = [.. Enumerable.Range(0, 200).Select(k => 3 + 0.5 * k)];
        var history = new InputHistory(times, [.. times.SelectMany(time => new[] { Sine(time), 7 })], isBandLimited: true);

        double[] between = [.. Enumerable.Range(0, 400).Select(k => 25 + 0.1371 * k)];
        Assert.All(between.Zip(history.At(between).Chunk(2)), at =>
        {
            Assert.Equal(Sine(at.First), at.Second[0], tolerance);
            Assert.Equal(7, at.Second[1], 1e-12);
        });
    }

    [Fact]
    public void They_keep_their_samples_and_a_slope_up_to_the_ends_and_are_zero_beyond()
    {
        double[] times = [.. Enumerable.Range(0, 40).Select(k => 0.1 * k)];
        var history = new InputHistory(times, [.. times.Select(time => 2 + time)], isBandLimited: true);

        var found = history.At([-0.01, 0, 0.03, 3.87, times[^1], 3.91]);
        Assert.Equal([0, 2, 2.03, 5.87, 5.9, 0], found, (a, b) => Math.Abs(a - b) < 1e-4);
    }
}

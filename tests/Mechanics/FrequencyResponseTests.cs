using System.Numerics;

namespace LOpInf.Tests;

public class FrequencyResponseTests
{
    private const double Step = 0.1;

    /// <summary>Of q'' + 0.6 q' + 36 q = u.</summary>
    private static Complex Receptance(double hertz) =>
        1 / new Complex(36 - Math.Pow(Math.Tau * hertz, 2), 0.6 * Math.Tau * hertz);

    /// <summary>That oscillator from rest, where input k acts k + 1 times as strongly as the first.</summary>
    private static Record Driven(int samples, double noise, params Func<double, double>[] inputs)
    {
        var random = new Random(samples);
        var times = Make.Times(samples, Step);
        double Load(double t) => inputs.Select((input, k) => (k + 1) * input(t)).Sum();
        var states = Make.RungeKutta((t, y) => [y[1], Load(t) - 0.6 * y[1] - 36 * y[0]], [0, 0], times, substeps: 3);
        var motion = Make.RecordOf(times, [.. states.Select(y => new[] { 5 + y[0] + random.Normal(1, noise)[0] })]);
        return motion.DrivenBy(Make.RecordOf(times, t => [.. inputs.Select(input => input(t))]));
    }

    private static Func<double, double> Multisine(int seed, double spacing)
    {
        var random = new Random(seed);
        var phases = Enumerable.Range(0, (int)(1 / spacing)).Select(_ => Math.Tau * random.NextDouble()).ToArray();
        return t => phases.Select((phase, k) => Math.Sin(Math.Tau * (0.5 + k * spacing) * t + phase)).Sum();
    }

    private static double Blow(double t) => Math.Exp(-t * t / 0.03);

    private static FrequencyResponse[] Measured(params Record[] records) =>
        [.. Levels.ofRecords(records).Select(level => FrequencyResponses.measured(records, level))];

    private static double Miss(FrequencyResponse response, int input = 0)
    {
        var lines = response.Lines.Where(line => line.Frequency is > 0.6 and < 1.4).ToArray();
        Assert.True(lines.Length >= 20);
        return lines.Average(line => (line.Response[0, input] / Receptance(line.Frequency) / (input + 1) - 1).Magnitude);
    }

    [Theory]
    [InlineData("random")]
    [InlineData("periodic")]
    [InlineData("sweep")]
    [InlineData("hammer")]
    public void Every_kind_of_force_gives_the_oscillators_response(string kind)
    {
        var force = kind switch
        {
            "random" => Multisine(1, 0.0043),
            "periodic" => Multisine(1, 0.02),
            "sweep" => t => Math.Sin(Math.Tau * (0.2 + t / 450) * t),
            _ => t => Blow(t - 20),
        };
        var record = Driven(4096, 1e-6, force);
        var drift = Make.RecordOf(record.Times, t => [kind == "hammer" ? 3 + 0.1 * Math.Sin(t / 90) : 0]);
        var response = Assert.Single(Measured(record.DrivenBy(drift.WithValues(drift.Values + record.Inputs.Values))));
        Assert.Equal(kind == "hammer", response.Level.AreBlows);
        Assert.InRange(Miss(response), 0, 0.04);
        Assert.Equal(6 / Math.Tau, Assert.Single(Resonances.highest(8, response)), 0.02);
    }

    [Fact]
    public void Two_inputs_are_told_apart_unless_they_move_together()
    {
        var first = Multisine(1, 0.0043);
        var second = Multisine(2, 0.0037);
        var response = Assert.Single(Measured(Driven(4096, 0, first, t => second(t) + 0.5 * first(t))));
        Assert.InRange(Math.Max(Miss(response, 0), Miss(response, 1)), 0, 0.08);
        Assert.Empty(Assert.Single(Measured(Driven(512, 0, first, t => 3 * first(t)))).Lines);
    }

    [Fact]
    public void Blows_are_averaged_by_level()
    {
        var levels = Measured(Driven(1600, 0, t => 3 * Blow(t - 5) + Blow(t - 55) + 1.1 * Blow(t - 105)));
        Assert.Equal([2, 1], levels.Select(level => level.Averages));
        Assert.InRange(Make.RelativeError([1.05, 3], [.. levels.Select(level => level.Level.Sizes[0])]), 0, 1e-9);
        Assert.All(levels, level => Assert.InRange(Miss(level), 0, 0.01));
    }

    [Fact]
    public void Coherence_is_the_share_of_the_power_that_the_input_explains()
    {
        var random = new Random(5);
        var input = Make.RecordOf(Make.Times(100_000, 1), _ => random.Normal(1));
        var record = input.WithValues(2 * input.Values + random.Normal(1, input.Samples, 1)).DrivenBy(input);
        var lines = Assert.Single(Measured(record)).Lines;
        Assert.Equal(Enumerable.Range(2, 4094).Select(k => k / 8192.0), lines.Select(line => line.Frequency));
        Assert.Equal(0.8, lines.Average(line => line.Coherence[0]), 0.015);
    }

    [Fact]
    public void A_models_response_goes_through_its_whole_output_map_and_its_delay()
    {
        OutputTerm Term(OutputSource source, params double[] row) => new(source, CreateMatrix.DenseOfRowArrays(row));
        OutputTerm[] extras =
        [
            Term(OutputSource.Velocity, 0.7),
            Term(OutputSource.Input, 9, 0.3),
            Term(OutputSource.Products, 4, 6),
        ];
        Channel[] sensor = [new("a", "", null, Quantity.Acceleration)];
        var shapes = CreateMatrix.Dense(1, 1, 2.0);
        var outputs = new OutputMap(sensor, CreateVector.Dense(1, 5.0), CreateVector.Dense(1, 1.0), shapes, extras);
        var dynamics = Make.Oscillator(36, 0.6, Make.Cubic(50)) with { InputMatrix = [1, 3], InputDelay = 0.05 };
        var model = Model.Of(dynamics, Make.Channels(2), outputs, new TrainingRange([1], [1], 1), Provenance.Of("test"));

        var s = new Complex(0, Math.Tau * 1.1);
        var expected = ((2 * s * s + 0.7 * s) * 3 * Receptance(1.1) + 0.3) * Complex.Exp(-0.05 * s);
        Assert.InRange((LinearResponse.at(model, 1, [1.1])[0][0] - expected).Magnitude, 0, 1e-10);
    }
}

using LOpInf.Learning;

namespace LOpInf.Tests;

/// <summary>
/// Each structure is solved by Runge-Kutta, fitted with the defaults, and tried from a start that it has not seen.
/// </summary>
public class AutoTests
{
    private static readonly double[] Times = Make.Times(1200, 0.05);

    [Fact]
    public void A_known_polynomial_system_is_recovered_and_printed()
    {
        var record = Make.Solve(
            (q, v) => [-0.04 * v[0] - 4 * q[0] - 0.9 * q[0] * q[0] - 1.5 * q[0] * q[0] * q[0]],
            [1.2],
            [0],
            Times
        );
        var model = Fitter.Fit([record.WithValues(record.Values + 7)], new()).Model;
        var equations = Equations.ofModel(model);
        var numbers = System.Text.RegularExpressions.Regex.Match(
            equations[0],
            @"^q'' \+ (\S+) q' \+ (\S+) q \+ (\S+) q\^3 \+ (\S+) q\^2 = 0$"
        );
        Assert.True(numbers.Success, equations[0]);
        Assert.All(numbers.Groups.Values.Skip(1).Zip([0.04, 4, 1.5, 0.9]), pair =>
            Assert.Equal(1, double.Parse(pair.First.Value) / pair.Second, 2e-3)
        );
        Assert.Equal("channel q1 = q + 7", equations[1]);
    }

    [Fact]
    public void A_linear_system_gets_no_terms_from_its_noise()
    {
        var result = Fitter.Fit([Noisy(Make.Solve((q, v) => [-0.06 * v[0] - 9 * q[0]], [1], [0], Times), 0.03)], new());
        var mode = Modes.ofModel(result.Model).Single().Linear;
        Assert.Equal((0, "good"), (result.Model.Dynamics.Terms.Count, result.Verdict));
        Assert.Equal(3 / (2 * Math.PI), mode.Frequency, 1e-4);
        Assert.Equal(0.01, mode.DampingRatio, 2e-4);
    }

    [Fact]
    public void Dry_friction_is_learned()
    {
        static double[] Sliding(double[] q, double[] v) => [-4 * q[0] - 0.02 * v[0] - 0.03 * Math.Tanh(v[0] / 0.02)];
        var result = Fitter.Fit([Noisy(Make.Solve(Sliding, [1.2], [0], Times), 0.003)], new());
        Assert.Contains(result.Model.Dynamics.Terms, term => term is { Name: "power_law", ActsOn: Variable.Velocity });
        Assert.InRange(Error(result.Model, Make.Solve(Sliding, [0], [1.3], Times[..700])), 0, 0.02);
    }

    [Fact]
    public void Unequal_masses_and_channels_in_different_units_are_learned()
    {
        Record Measured(double[] q, double[] v) =>
            Make.Solve(TwoMasses, q, v, Times) is var record
                ? record.WithValues(CreateMatrix.DenseOfDiagonalArray([1, 1e-4]) * record.Values)
                : null!;

        var model = Fitter.Fit([Measured([1, -0.2], [0, 0.5])], new()).Model;
        var unseen = Measured([0.6, 0.1], [0.4, 0]);
        Assert.InRange(
            Make.RelativeError(unseen.Values.Row(1).ToArray(), Prediction.retrace(model, unseen).Values.Row(1).ToArray()),
            0,
            0.02
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Velocities_and_accelerations_give_a_model_of_the_displacement(int order)
    {
        var quantity = (Quantity)order;
        var record = Noisy(Make.Solve(Duffing, [1.2], [0], Times, quantity), 0.01);
        var model = Fitter.Fit([record.WithValues(record.Values + 9.81)], new() { Quantity = quantity }).Model;
        Assert.Equal(9.81, model.Outputs.Offset[0], 0.01);
        Assert.InRange(Error(model.Measuring(Quantity.Displacement), Make.Solve(Duffing, [0], [1.5], Times)), 0, 0.02);
    }

    [Fact]
    public void Uneven_steps_and_gaps_are_taken_as_they_come()
    {
        var random = new Random(1);
        double[] times =
        [
            .. Times.Select(t => t + 0.03 * random.NextDouble()).Where(t => t is not (> 10 and < 11.5 or > 30 and < 30.6)),
        ];
        var model = Fitter.Fit([Noisy(Make.Solve(Duffing, [1.2], [0], times, substeps: 60), 0.005)], new()).Model;
        Assert.InRange(Error(model, Make.Solve(Duffing, [0], [1.5], Times)), 0, 0.02);
    }

    [Fact]
    public void Noisy_derivatives_of_an_oversampled_record_do_not_mislead()
    {
        var model = Fitter
            .Fit([Noisy(Make.Solve(Duffing, [1.2], [0], Make.Times(40_000, 0.001), substeps: 1), 0.05)], new())
            .Model;
        Assert.InRange(Error(model, Make.Solve(Duffing, [0], [1.5], Times)), 0, 0.02);
    }

    [Fact]
    public void Separate_trials_are_not_joined_even_on_one_clock()
    {
        Record first = Make.Solve(Duffing, [1.2], [0], Times[..500]),
            second = Make.Solve(Duffing, [-0.5], [1], Times[700..]);
        var result = Fitter.Fit(
            [new Record("test", first.Channels, [.. first.Times, .. second.Times], first.Values.Append(second.Values))],
            new()
        );
        Assert.Equal([500, 500], result.Records.Select(split => split.Record.Samples));
        Assert.InRange(result.TrainingError!.Value, 0, 1e-3);
    }

    [Fact]
    public void Neither_units_nor_threads_change_the_model()
    {
        var record = Noisy(Make.Solve(Duffing, [1.2], [0], Times), 0.01);
        var scaled = new Record("test", record.Channels, [.. Times.Select(t => t / 4096)], record.Values / (1 << 20));
        var plain = Fitter.Fit([record], new() { Threads = 1 }).Comparisons[0].Predicted.Values;
        Assert.Equal(plain, Fitter.Fit([record], new() { Threads = 3 }).Comparisons[0].Predicted.Values);
        Assert.InRange(
            Make.RelativeError(plain, Fitter.Fit([scaled], new()).Comparisons[0].Predicted.Values * (1 << 20)),
            0,
            1e-4
        );
    }

    internal static double[] Duffing(double[] q, double[] v) => [-0.05 * v[0] - 4 * q[0] - 1.5 * q[0] * q[0] * q[0]];

    internal static double[] TwoMasses(double[] q, double[] v)
    {
        var coupling = 4 * (q[0] - q[1]) + 2 * Math.Pow(q[0] - q[1], 3);
        return [-8 * q[0] - coupling - 0.04 * v[0], (coupling - 4 * q[1] - 0.1 * v[1]) / 4];
    }

    internal static Record Noisy(Record record, double level) =>
        record.WithValues(record.Values + new Random(0).Normal(record.Channels.Length, record.Samples, level));

    private static double Error(Model model, Record unseen) =>
        Make.RelativeError(unseen.Values, Prediction.retrace(model, unseen).Values);
}

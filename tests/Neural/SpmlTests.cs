using LOpInf.Learning;
using LOpInf.Neural;
using TorchSharp;

namespace LOpInf.Tests;

public class SpmlTests
{
    private static readonly FitOptions Brief = new()
    {
        Method = "lopinf-spml",
        Neural = new() { Epochs = 5, Hidden = [8, 4] },
    };

    public SpmlTests()
    {
        Skip.IfNot(LibTorch.SupportsPlatform, "There is no libtorch for this platform.");
        LibTorch.Load(Brief.Method);
    }

    [SkippableFact]
    public void The_kernels_forces_are_Torchs_and_Torchs_are_the_gradient_of_its_energy()
    {
        using var scope = torch.NewDisposeScope();
        var (random, energy) = (new Random(0), new NeuralEnergy(3, [7, 5], 4));
        var parameters = energy.Sizes.Select(size => Tensors.Copy(random.Normal((int)size, 0.5), size)).ToArray();
        var states = random.Normal(3 * 20);
        var x = Tensors.Copy(states, 20, 3).requires_grad_();
        var (force, value) = energy.Evaluate(parameters, energy.Features(x), withEnergy: true);
        var gradient = torch.autograd.grad([value!.sum()], [x])[0];
        Assert.InRange(Make.RelativeError(gradient.Values(), force.Values()), 0, 1e-13);

        var zero = BandMatrix.Diagonal(3, 0);
        var system = new Dynamics(
            zero,
            zero,
            zero,
            energy.ToTerms(parameters, Variable.Position, inputScale: 0.01, forceScale: 300)
        );
        Assert.InRange(
            Make.RelativeError((300 * force).Values(), Forces.Of(system, [.. states.Select(s => 0.01 * s)], states)),
            0,
            1e-13
        );
    }

    [SkippableFact]
    public void The_loss_is_the_residual_and_the_negative_dissipation_of_the_model_that_it_yields()
    {
        using var scope = torch.NewDisposeScope();
        var random = new Random(1);
        var motion = new Motion(
            [.. Enumerable.Range(0, 30)],
            random.Normal(2, 30, 0.1),
            random.Normal(2, 30, 3),
            random.Normal(2, 30, 50)
        );
        var prior = new Dynamics(BandMatrix.Diagonal(2, 1), BandMatrix.Diagonal(2, 0.3), BandMatrix.Diagonal(2, 400), []);
        var loss = new SpmlLoss(prior, motion, damped: true, new() { Hidden = [4], LearnMass = true });
        var values = random.Normal(loss.Initial(random).Length, 0.4);
        var (parameters, samples) = (Tensors.Copy(values, values.Length), torch.arange(30));
        var (residual, penalty) = loss.Evaluate(parameters, samples);

        var model = loss.ToDynamics(parameters);
        var expected =
            Operators.toMatrix(model.Mass) * motion.Accelerations
            + Operators.columns(2, Forces.Of(model, Operators.flat(motion.Positions), Operators.flat(motion.Velocities)));
        Assert.Equal(
            expected.FrobeniusNorm() / motion.Accelerations.FrobeniusNorm(),
            residual.item<double>() * loss.Relative(samples),
            1e-10
        );
        Assert.Equal(1, Operators.toMatrix(model.Mass).Determinant(), 1e-10);

        var negative = CreateVector.DenseOfEnumerable(
            motion
                .Velocities.EnumerateColumns()
                .Select(v => v.ToArray())
                .Select(v =>
                    Math.Min(
                        0,
                        model.Damping.Energy(v)
                            + model.Terms.Where(term => term.ActsOn == Variable.Velocity).Sum(term => term.Energy(v))
                    )
                )
        );
        var scale = expected.FrobeniusNorm() / residual.item<double>() * motion.Velocities.Enumerate().Max(Math.Abs);
        Assert.True(negative.L2Norm() > 0);
        Assert.Equal(negative.L2Norm() / scale, penalty.item<double>(), 1e-10);
    }

    [SkippableTheory]
    [InlineData("lopinf-spml")]
    [InlineData("pod-spml")]
    public void Training_learns_a_Duffing_oscillator_that_the_linear_step_cannot(string method)
    {
        var options = Brief with { Conservative = true, Neural = Brief.Neural with { Epochs = 400, LearningRate = 0.02 } };
        Assert.InRange(Fit([Duffing(1.5), Duffing(0.7)], options with { Method = "lopinf" }).TrainingError!.Value, 0.3, 2);
        var result = Fit([Duffing(1.5), Duffing(0.7)], options with { Method = method });
        Assert.InRange(Make.RelativeError(Duffing(1.1).Values, Prediction.retrace(result.Model, Duffing(1.1)).Values), 0, 0.03);
    }

    [SkippableTheory]
    [InlineData("lopinf-spml")]
    [InlineData("pod-spml")]
    public void Training_learns_the_gain_of_a_force_on_a_Duffing_oscillator(string method)
    {
        const double gain = 0.4;
        var times = Make.Times(400, 0.05);
        double[] Rate(double t, double[] y) => [y[1], gain * Shaker.Force(t) - y[0] - y[0] * y[0] * y[0]];

        var positions = Make.RungeKutta(Rate, [1, 0], times, 5).Select(y => y[..1]);
        var record = Make.RecordOf(times, [.. positions]).DrivenBy(Shaker.History(times, Shaker.Force));
        var options = Brief with { Conservative = true, Neural = Brief.Neural with { Epochs = 300, LearningRate = 0.02 } };
        var model = Fit([record], options with { Method = method }).Model;
        Assert.Equal(gain, model.Outputs.Stored.Shapes[0, 0] * model.Dynamics.InputMatrix.Single(), 0.01 * gain);
    }

    [SkippableFact]
    public void The_seed_alone_decides_the_result_also_side_by_side()
    {
        var losses = Concurrent.Map([1, 1, 2], 3, seed => Fit([Duffing(1)], Brief with { Seed = seed }).Learned.Losses);
        Assert.Equal(losses[0], losses[1]);
        Assert.NotEqual(losses[0], losses[2]);
    }

    [SkippableFact]
    public void At_a_constant_rate_an_epoch_does_not_depend_on_how_many_follow()
    {
        Loss Third(int epochs, bool constant) =>
            Fit([Duffing(1)], Brief with { Neural = Brief.Neural with { Epochs = epochs, ConstantRate = constant } })
                .Learned.Losses[3];

        Assert.Equal(Third(3, constant: true), Third(6, constant: true));
        Assert.NotEqual(Third(3, constant: false), Third(6, constant: false));
    }

    [SkippableFact]
    public void The_epoch_of_least_validation_loss_is_kept()
    {
        var record = Duffing(1.5);
        var options = Brief with { Conservative = true, Neural = Brief.Neural with { Epochs = 3, LearningRate = 1 } };
        var result = Fit([record], options);
        var motion = Differences.eighthOrder(record);
        var held = motion.Samples.Count(sample => sample < result.Records[0].Training);
        var (q, a) = (motion.Positions.Row(0).ToArray()[held..], motion.Accelerations.Row(0).ToArray()[held..]);
        var least = result.Learned.Losses.Min(loss => loss.Validation);

        Assert.True(result.Learned.Losses[^1].Validation > least);
        Assert.Equal(least, Make.RelativeError(a, [.. Forces.Of(result.Model.Dynamics, q, q).Select(force => -force)]), 1e-9);
    }

    [SkippableFact]
    public void Records_of_different_lengths_are_never_differenced_across_their_join()
    {
        Record Swing(int samples, double amplitude) =>
            Make.RecordOf(Make.Times(samples, 0.02), t => [amplitude * Math.Cos(3 * t)]);
        var model = Fit([Swing(150, 1), Swing(333, -4)], new() { Method = "lopinf", Conservative = true }).Model;
        Assert.Equal(9, model.Dynamics.Stiffness[0, 0], 1e-8);
    }

    private static FitResult Fit(Record[] records, FitOptions options) =>
        Fitter.Fit(records, options, networks: new NetworkTrainer());

    private static Record Duffing(double amplitude) =>
        Make.Solve((q, _) => [-q[0] - q[0] * q[0] * q[0]], [amplitude], [0], Make.Times(400, 0.05));
}

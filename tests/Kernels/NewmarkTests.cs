namespace LOpInf.Tests;

public abstract class NewmarkTests(string backend)
{
    private static readonly Dynamics Duffing = Make.Oscillator(1, 0, Make.Cubic(1));

    [Fact]
    public void A_damped_oscillator_follows_its_closed_form()
    {
        const double omega = 3,
            zeta = 0.05;
        var damped = omega * Math.Sqrt(1 - zeta * zeta);
        var run = Run(Make.Oscillator(omega * omega, 2 * zeta * omega), 0, 1, 1001, new(0.01, 4, Stepping.FoxGoodwin));
        double[] exact = [.. Make.Times(1001, 0.01).Select(t => Math.Exp(-zeta * omega * t) * Math.Sin(damped * t) / damped)];
        Assert.InRange(Make.RelativeError(exact, run.Positions), 0, 1e-5);
    }

    [Theory]
    [InlineData(Stepping.AverageAcceleration, 2)]
    [InlineData(Stepping.FoxGoodwin, 4)]
    public void The_error_falls_at_the_order_of_the_method(double beta, double order)
    {
        var exact = Make.Solve((q, _) => [-q[0] - q[0] * q[0] * q[0]], [1], [0], Make.Times(101, 0.1), substeps: 200)
            .Values.Row(0)
            .ToArray();
        double Error(int substeps) => Make.RelativeError(exact, Run(Duffing, 1, 0, 101, new(0.1, substeps, beta)).Positions);
        Assert.Equal(order, Math.Log2(Error(2) / Error(4)), 0.05);
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.1)]
    [InlineData(0.2)]
    public void A_step_that_trusts_a_close_guess_errs_less_by_that_than_by_the_method(double step)
    {
        var exact = Make.Solve((q, _) => [-q[0] - q[0] * q[0] * q[0]], [0.5], [0], Make.Times(2001, step), substeps: 100)
            .Values.Row(0)
            .ToArray();
        var stepping = new Stepping(step, 1, Stepping.FoxGoodwin);
        var converged = Run(Duffing, 0.5, 0, 2001, stepping).Positions;
        var asInFits = stepping with { Tolerances = new Learning.ShootingSettings().Iteration };
        var quick = Run(Duffing, 0.5, 0, 2001, asInFits).Positions;
        Assert.InRange(Make.RelativeError(converged, quick) / Make.RelativeError(exact, converged), 1e-6, 0.5);
    }

    [Theory]
    [InlineData(Stepping.AverageAcceleration)]
    [InlineData(Stepping.FoxGoodwin)]
    public void The_energy_error_is_bounded_and_does_not_drift(double beta)
    {
        var run = Run(Duffing, 1, 0, 200_000, new(0.05, 1, beta));
        double[] errors =
        [
            .. run.Positions.Zip(run.Velocities, (q, v) => Math.Abs((v * v / 2 + q * q / 2 + q * q * q * q / 4) / 0.75 - 1)),
        ];
        Assert.InRange(errors.Max(), 1e-6, 2e-3);
        Assert.Equal(1, errors[^2000..].Max() / errors[..2000].Max(), 0.01);
    }

    [Fact]
    public void Newton_solves_the_step_where_the_plain_iteration_diverges()
    {
        // The plain iteration multiplies errors by h/2 · 3 · 1000 v², which is 15 at the start.
        var run = Run(
            Make.Oscillator(1, 0, Make.Cubic(1000, Variable.Velocity)),
            0,
            1,
            200,
            new(0.01, 1, Stepping.AverageAcceleration)
        );
        Assert.Equal((1, null), (run.Substeps, run.FailedAt));
        double[] forces = [.. run.Positions.Zip(run.Velocities, (q, v) => -q - 1000 * v * v * v)];
        Assert.InRange(Make.RelativeError(forces, run.Accelerations), 0, 1e-9);
    }

    [Fact]
    public void Motion_too_fast_for_the_step_takes_substeps()
    {
        var exact = Make.Solve((q, _) => [-q[0] - q[0] * q[0] * q[0]], [30], [0], Make.Times(21, 0.1), substeps: 2000)
            .Values.Row(0)
            .ToArray();
        var run = Run(Duffing, 30, 0, 21, new(0.1, 1, Stepping.FoxGoodwin) { Resolution = 0.1 });
        Assert.InRange(run.Substeps, 8, 128);
        Assert.InRange(Make.RelativeError(exact, run.Positions), 0, 2e-3);
    }

    [Fact]
    public void A_blow_up_is_reported_at_its_time_and_leaves_no_NaN()
    {
        // q'' = 2q³ from q = v = 1 is q = 1 / (1 - t).
        var run = Run(Make.Oscillator(0, 0, Make.Cubic(-2)), 1, 1, 300, new(0.01, 1, Stepping.FoxGoodwin) { Resolution = 0.1 });
        Assert.Equal(1, run.FailedAt!.Value, 0.01);
        Assert.All(run.Positions.Concat(run.Velocities).Concat(run.Accelerations), value => Assert.True(double.IsFinite(value)));
    }

    [Fact]
    public void A_trajectory_does_not_depend_on_its_neighbours()
    {
        var random = new Random(3);
        var (system, stepping) = (
            new CompiledSystem(Samples.Everything(random)),
            new Stepping(0.05, 1, Stepping.FoxGoodwin)
            {
                Backend = Backends.Named(backend),
                Resolution = 0.4,
                Halvings = 3,
            }
        );
        Case[] starts =
        [
            .. Enumerable.Range(0, 9).Select(k => Make.Case(random.Normal(3, 0.02 * (1 << k)), random.Normal(3, 0.1), 40 + k)),
        ];
        var together = Newmark.Integrate(system, starts, stepping);

        Assert.Contains(together, run => run.FailedAt is null);
        Assert.True(together.DistinctBy(run => run.Substeps).Count() > 1);
        foreach (var (start, run) in starts.Zip(together))
            Assert.Equal(Newmark.Integrate(system, [start], stepping)[0].Positions, run.Positions);
    }

    private Trajectory Run(Dynamics system, double position, double velocity, int rows, Stepping stepping) =>
        Newmark.Integrate(
            new(system),
            [Make.Case([position], [velocity], rows)],
            stepping with
            {
                Backend = Backends.Named(backend),
            }
        )[0];

    public class OnScalars() : NewmarkTests("1");

    public class On128Bits() : NewmarkTests("2");

    public class On256Bits() : NewmarkTests("4");

    public class On512Bits() : NewmarkTests("8");

    public class OnIlgpu() : NewmarkTests("ILGPU");
}

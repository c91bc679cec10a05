namespace LOpInf.Tests;

/// <summary>Inputs and memory, on every back end.</summary>
public class CaseTests
{
    private static readonly State Rest = new([0], [0]);

    public static TheoryData<string> BackendNames => [.. Backends.Names];

    [Theory, MemberData(nameof(BackendNames))]
    public void Each_lane_follows_its_own_input(string backend)
    {
        // q'' + 4 q = 2 u₁ - u₂. From rest, a force a + b t gives q = (a (1 - cos 2t) + b (t - sin 2t / 2)) / 4.
        var system = new CompiledSystem(Make.Oscillator(4).WithInputs([2, -1]));
        Case Ramp(int k) => new(Rest, 301) { Input = new([0, 10], [k, 0, k, -10.0 * (5 - k)]) };
        Case[] cases = [.. Enumerable.Range(0, 5).Select(Ramp), new(new([1], [0]), 301)];
        var runs = Newmark.Integrate(system, cases, new(0.01, 2, Stepping.FoxGoodwin) { Backend = Backends.Named(backend) });

        double[] Exact(Func<double, double> motion) => [.. Make.Times(301, 0.01).Select(motion)];
        for (var k = 0; k < 5; k++)
        {
            var exact = Exact(t => (2 * k * (1 - Math.Cos(2 * t)) + (5 - k) * (t - Math.Sin(2 * t) / 2)) / 4);
            Assert.InRange(Make.RelativeError(exact, runs[k].Positions), 0, 1e-5);
        }
        Assert.InRange(Make.RelativeError(Exact(t => Math.Cos(2 * t)), runs[5].Positions), 0, 1e-8);
    }

    [Theory, MemberData(nameof(BackendNames))]
    public void Each_lane_has_its_own_coefficients_and_moves_as_it_would_alone(string backend)
    {
        // So stiff a spring makes the plain iteration stall, and Newton's method sees each lane's coefficients too.
        static Dynamics Stiffened(Dynamics plain, double by) =>
            plain.WithTerms([.. plain.Terms, new Polynomial(Variable.Position, 3, [4, 0, 0], [by])]);

        var stepping = new Stepping(0.05, 3, Stepping.FoxGoodwin) { Backend = Backends.Named(backend) };
        Dynamics[] all = [.. Enumerable.Range(0, 6).Select(k => Stiffened(Samples.Guarded(new Random(k)), 1e3 * (k + 1)))];
        all[2] = all[2].Undamped();
        Case[] cases = [.. all.Select((own, k) => Make.Case(new Random(k).Normal(3, 0.4), [0.1, 0, 0], 40).With(own))];

        var together = Newmark.Integrate(new CompiledSystem(all[0]), cases, stepping);
        foreach (var (one, run) in cases.Zip(together))
        {
            var alone = Newmark.Integrate(new CompiledSystem(one.Dynamics!), [one with { Dynamics = null }], stepping)[0];
            Assert.Null(run.FailedAt);
            Assert.Equal(alone.Positions, run.Positions);
        }
    }

    [Fact]
    public void A_short_blow_makes_its_own_case_finer_and_no_other()
    {
        // A triangle of area one, far shorter than a row, gives a free mass the velocity one.
        var system = new CompiledSystem(Make.Oscillator(0).WithInputs([1]));
        var blow = new Case(Rest, 3) { Input = new([0.31, 0.32, 0.33], [0, 100, 0]) };
        var push = new Case(Rest, 3) { Input = new([0, 5], [1, 1]) };
        var runs = Newmark.Integrate(system, [blow, push], new(1, 1, Stepping.FoxGoodwin));
        Assert.Equal(1, runs[0].Velocities[^1], 1e-12);
        Assert.Equal([100, 1], runs.Select(run => run.Substeps));
    }

    [Theory, MemberData(nameof(BackendNames))]
    public void Memory_converges_at_second_order_to_the_motion_of_a_Dahl_joint(string backend)
    {
        var system = new CompiledSystem(Make.Oscillator(1, 0, Element.Of<Dahl>(Variable.State, 1, [2], [0.5, 0.4])));
        double[] Rate(double t, double[] y) => [y[1], -y[0] - y[2], 2 * y[1] - Math.Abs(2 * y[1]) * y[2] / 0.4];
        double[] exact = [.. Make.RungeKutta(Rate, [1, 0.5, -0.1], Make.Times(101, 0.1), substeps: 400).SelectMany(y => y)];

        double Error(int substeps)
        {
            var stepping = new Stepping(0.1, substeps, Stepping.FoxGoodwin) { Backend = Backends.Named(backend) };
            var run = Newmark.Integrate(system, [new(new([1], [0.5], [-0.1]), 101)], stepping)[0];
            double[] found =
            [
                .. Enumerable.Range(0, 101).SelectMany(k => new[] { run.Positions[k], run.Velocities[k], run.Memories[k] }),
            ];
            return Make.RelativeError(exact, found);
        }

        Assert.InRange(Error(16), 0, 1e-4);
        Assert.Equal(2, Math.Log2(Error(4) / Error(16)) / 2, 0.25);
    }

    [Fact]
    public void A_case_goes_on_from_its_own_state_with_its_memory_and_its_clock()
    {
        var dynamics = Make.Oscillator(1, 0, Element.Of<Dahl>(Variable.State, 1, [1], [2, 0.3])).WithInputs([1]);
        var system = new CompiledSystem(dynamics);
        var stepping = new Stepping(0.05, 2, Stepping.FoxGoodwin);
        var whole = new Case(Rest, 101) { Input = new([0, 2, 5], [0, 3, -1]) };
        var run = Newmark.Integrate(system, [whole], stepping)[0];
        var rest = Newmark.Integrate(system, [whole.From(run.StateAt(60, dynamics), 3, 41)], stepping)[0];
        Assert.InRange(Make.RelativeError(run.Positions[60..], rest.Positions), 0, 1e-9);
    }

    [Fact]
    public void A_case_that_does_not_fit_the_system_is_refused()
    {
        var system = new CompiledSystem(Make.Oscillator(1));
        Case[] unfit = [new(new([0, 0], [0, 0]), 2), new(new([0], [0], [0]), 2), new(Rest, 2) { Input = new([0, 1], [1, 1]) }];
        Assert.All(unfit, one => Assert.Throws<ArgumentException>(() => Newmark.Integrate(system, [one], new(1, 1, 0.25))));
    }
}

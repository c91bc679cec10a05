namespace LOpInf.Tests;

/// <summary>What every law must keep to. Those without memory also go through <see cref="TermContractTests"/>.</summary>
public class LawContractTests
{
    private const double Nudge = 1e-6;

    public static TheoryData<string> Names => [.. Law.All.Select(law => law.Name)];

    public static TheoryData<string> WithoutMemory =>
        [.. Law.All.Where(law => !law.Description.HasMemory).Select(law => law.Name)];

    public static TheoryData<string> WithMemory => [.. Law.All.Where(law => law.Description.HasMemory).Select(law => law.Name)];

    [Theory, MemberData(nameof(Names))]
    public void Nothing_happens_at_rest(string name)
    {
        var law = Samples.LawNamed(name);
        var c = Lanes(Samples.Coefficients(law, new Random(0)));
        Assert.Equal(0, law.Force(default, c).Value);
        Assert.Equal(0, law.Energy(default, c).Value, 1e-15);
        Assert.Equal(0, law.MemoryRate(default, c).Value);
        Assert.Equal(0, law.NextMemory(0, 0, c).Value);
    }

    [Theory, MemberData(nameof(Names))]
    public void Its_energy_never_grows_faster_than_its_force_works(string name)
    {
        var law = Samples.LawNamed(name);
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            var c = Lanes(Samples.Coefficients(law, random));
            var x = random.Normal(3);
            var at = new LawState<Lane64>(x[0], x[1], x[2]);
            var memoryRate = law.MemoryRate(at, c).Value;
            double EnergyAt(double t) => law.Energy(new(x[0] + t * x[1], x[1], x[2] + t * memoryRate), c).Value;
            var growth = (EnergyAt(Nudge) - EnergyAt(-Nudge)) / (2 * Nudge);
            Assert.True(growth <= law.Force(at, c).Value * x[1] + 1e-7, $"{growth} at {string.Join(", ", x)}");
        }
    }

    [Theory, MemberData(nameof(Names))]
    public void The_coefficients_that_are_said_to_scale_the_force_do(string name)
    {
        var law = Samples.LawNamed(name);
        var c = Samples.Coefficients(law, new Random(2));
        double[] tripled = [.. c.Select((value, k) => law.CoefficientAt(k).ScalesForce ? 3 * value : value)];
        LawState<Lane64>[] states = [.. new Random(5).Normal(60, 2).Chunk(3).Select(x => new LawState<Lane64>(x[0], x[1], x[2]))];
        double[] Forces(double[] coefficients) => [.. states.Select(at => law.Force(at, Lanes(coefficients)).Value)];
        Assert.InRange(Make.RelativeError([.. Forces(c).Select(force => 3 * force)], Forces(tripled)), 0, 1e-14);
        Assert.All(states, at => Assert.Equal(law.MemoryRate(at, Lanes(c)).Value, law.MemoryRate(at, Lanes(tripled)).Value));
    }

    [Theory, MemberData(nameof(WithoutMemory))]
    public void Its_gradient_agrees_with_central_differences(string name)
    {
        var law = Samples.LawNamed(name);
        var random = new Random(3);
        List<double> exact = [];
        List<double> differenced = [];
        foreach (var stretch in random.Normal(20, 1.5))
        {
            double[] x = [stretch, .. Samples.Coefficients(law, random)];
            double ForceAt(int k, double shift)
            {
                double[] moved = [.. x.Select((value, j) => j == k ? value + shift : value)];
                return law.Force(new(moved[0], 0, 0), Lanes(moved[1..])).Value;
            }

            Assert.Equal(ForceAt(0, 0), law.ForceBy(Law.ByStretch, stretch, 0, x.AsSpan(1)).Value[0], 1e-14);
            exact.AddRange(x.Select((_, k) => law.ForceBy(k == 0 ? Law.ByStretch : k - 1, stretch, 0, x.AsSpan(1)).Slope[0]));
            differenced.AddRange(x.Select((_, k) => (ForceAt(k, Nudge) - ForceAt(k, -Nudge)) / (2 * Nudge)));
        }
        Assert.InRange(Make.RelativeError([.. differenced], [.. exact]), 0, 1e-8);
    }

    [Theory, MemberData(nameof(WithMemory))]
    public void Its_next_memory_is_the_integral_of_its_rate(string name)
    {
        // Euler's method is the one that a slider's jump in the rate does not upset.
        const int steps = 20_000;
        var law = Samples.LawNamed(name);
        var random = new Random(6);
        for (var trial = 0; trial < 20; trial++)
        {
            var c = Lanes(Samples.Coefficients(law, random));
            var start = law.NextMemory(random.Normal(1)[0], 0, c);
            var travel = random.Normal(1)[0];
            var z = start;
            for (var step = 0; step < steps; step++)
                z += law.MemoryRate(new(0, travel / steps, z), c);
            Assert.Equal(z.Value, law.NextMemory(start, travel, c).Value, 3e-4);
        }
    }

    [Theory, MemberData(nameof(WithMemory))]
    public void Its_force_depends_on_its_memory_alone(string name)
    {
        var law = Samples.LawNamed(name);
        var c = Lanes(Samples.Coefficients(law, new Random(8)));
        Assert.Equal(law.Force(new(0, 0, 0.3), c).Value, law.Force(new(1, -2, 0.3), c).Value);
    }

    [Theory, MemberData(nameof(WithMemory))]
    public void One_long_travel_leaves_the_same_memory_as_many_short_ones(string name)
    {
        // The short ones take the series of the exponential, and the long one its closed form.
        const int steps = 1000;
        var law = Samples.LawNamed(name);
        var c = Lanes(Samples.Coefficients(law, new Random(7)));
        Lane64 z = 0.4;
        for (var step = 0; step < steps; step++)
            z = law.NextMemory(z, -0.7 / steps, c);
        Assert.Equal(z.Value, law.NextMemory(0.4, -0.7, c).Value, 1e-13);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1e-12, 1e-12)]
    [InlineData(0, 0.8)]
    [InlineData(0.4, 0.8)]
    [InlineData(0.4, 0)]
    public void Bouc_Wen_has_the_right_slopes_where_its_exponentials_degenerate(double dissipation, double unloading)
    {
        var law = Law.Of<BoucWen>();
        double[] x = [-0.3, 0.9, 1, dissipation, unloading];
        Dual<Lane64> Next(int k, double shift)
        {
            Dual<Lane64>[] seeded = [.. x.Select((value, j) => j == k ? new Dual<Lane64>(value + shift, 1) : value)];
            return law.NextMemory(seeded[0], seeded[1], seeded[2..]);
        }

        for (var k = 0; k < x.Length; k++)
            Assert.Equal((Next(k, Nudge).Value - Next(k, 0).Value).Value / Nudge, Next(k, 0).Slope.Value, 1e-5);
    }

    [Theory]
    [InlineData("stop", new[] { 400, 0.5 })]
    [InlineData("clearance", new[] { 400, 0.5, 0.1 })]
    [InlineData("jenkins", new[] { 30, 0.2 })]
    [InlineData("dahl", new[] { 30, 1e-4 })]
    [InlineData("bouc_wen", new[] { 30, 3.0, 1 })]
    [InlineData("bouc_wen", new[] { 30, 0.1, 1 })]
    public void Free_motion_from_a_large_start_never_gains_energy(string name, double[] coefficients)
    {
        const int rows = 200;
        const double errorOfSteps = 1e-3;
        var dynamics = Make.Oscillator(1, 0, new Element(Samples.LawNamed(name), Variable.State, 1, [1], coefficients));
        var start = new State([-3], [40], dynamics.MemoryAfterLoading([-3]));
        var run = Newmark.Integrate(new(dynamics), [new(start, rows)], new(0.05, 40, Stepping.FoxGoodwin))[0];
        double[] energies = [.. Enumerable.Range(0, rows).Select(row => dynamics.Energy(run.StateAt(row, dynamics)))];
        Assert.All(energies.Zip(energies[1..]), pair => Assert.InRange(pair.Second / pair.First, 0, 1 + errorOfSteps));
        Assert.InRange(energies[^1] / energies[0], 0, 1 + errorOfSteps);
    }

    [Fact]
    public void Loading_leaves_each_slider_at_its_stretch_or_at_its_slip()
    {
        var joint = Element.Of<Jenkins>(Variable.State, 1, [2, 2], [1, 0.5, 1, 3]);
        var dynamics = Make.Oscillator(1, 0, Make.Cubic(1), joint, Element.Of<Dahl>(Variable.State, 1, [1], [1, 2]));
        Assert.InRange(Make.RelativeError([-0.5, -2, 2 * (Math.Exp(-0.5) - 1)], dynamics.MemoryAfterLoading([-1])), 0, 1e-14);
    }

    [Fact]
    public void Swish_is_a_network_of_one_unit()
    {
        const double strength = 0.7;
        const double bend = 0.3;
        const double gain = 4;
        var network = new Network(Variable.Position, 2, [new([gain * 0.5, gain * -1], [-gain * bend])], [strength / gain]);
        var element = Element.Of<Swish>(Variable.Position, 2, [0.5, -1], [strength, bend, gain]);
        var states = new Random(4).Normal(20);
        double[] ForcesOf(Term term) => Forces.Of(Samples.Alone(term), states, states);
        Assert.InRange(Make.RelativeError(ForcesOf(network), ForcesOf(element)), 0, 1e-14);
    }

    [Fact]
    public void A_coefficient_out_of_its_bounds_is_refused_by_name()
    {
        var refusal = Assert.Throws<ArgumentException>(() => Element.Of<PowerLaw>(Variable.Velocity, 1, [1], [1, 9, 0.1]));
        Assert.Contains("'exponents' of power_law holds 9", refusal.Message);
    }

    [Fact]
    public void Only_a_law_acts_on_the_state_and_one_with_memory_must()
    {
        Assert.Throws<ArgumentException>(() => Samples.Term("polynomial", Variable.State, new Random(0)));
        Assert.Throws<ArgumentException>(() => Samples.Term("dahl", Variable.Position, new Random(0)));
    }

    private static Lane64[] Lanes(double[] values) => [.. values.Select(value => (Lane64)value)];
}

namespace LOpInf.Tests;

/// <summary>What every law must keep to. Those without memory also go through <see cref="TermContractTests"/>.</summary>
public class LawContractTests
{
    private const double Nudge = 1e-6;

    public static TheoryData<string> Names => [.. Law.All.Select(law => law.Name)];

    public static TheoryData<string> WithoutMemory =>
        [.. Law.All.Where(law => !law.Description.HasMemory).Select(law => law.Name)];

    [Theory, MemberData(nameof(Names))]
    public void Nothing_happens_at_rest(string name)
    {
        var law = Samples.LawNamed(name);
        var c = Lanes(Samples.Coefficients(law, new Random(0)));
        Assert.Equal(0, law.Force(default, c).Value);
        Assert.Equal(0, law.Energy(default, c).Value, 1e-15);
        Assert.Equal(0, law.MemoryRate(default, c).Value);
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

            var gradient = new double[x.Length];
            Assert.Equal(ForceAt(0, 0), law.Gradient(stretch, x.AsSpan(1), gradient), 1e-14);
            exact.AddRange(gradient);
            differenced.AddRange(x.Select((_, k) => (ForceAt(k, Nudge) - ForceAt(k, -Nudge)) / (2 * Nudge)));
        }
        Assert.InRange(Make.RelativeError([.. differenced], [.. exact]), 0, 1e-8);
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

namespace LOpInf.Tests;

/// <summary>The terms are random, so on their own they would blow up and feed energy in.</summary>
public class GuardTests
{
    private static readonly double[] Rest = new double[Samples.Size];

    public static TheoryData<int> Seeds => [1, 2, 3, 4];

    [Theory, MemberData(nameof(Seeds))]
    public void Damping_never_adds_energy(int seed)
    {
        var random = new Random(seed);
        var system = Samples.Guarded(random);
        system = system with { Terms = [.. system.Terms, Element.Of<Ridge>(Variable.Velocity, 3, [1, 1, 0], [0, -1])] };
        double LeastPower(Dynamics dynamics) =>
            States(new Random(seed))
                .Min(v => v.Zip(Forces.Of(dynamics, Rest, v), (rate, force) => rate * force).Sum() / v.Sum(rate => rate * rate));

        Assert.True(LeastPower(system with { Guard = null }) < -1);
        Assert.InRange(LeastPower(system), -1e-12, 1e-12);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void The_force_is_the_gradient_of_a_potential_that_confines(int seed)
    {
        var random = new Random(seed);
        var system = Samples.Guarded(random);
        var guarded = system with { Terms = [.. system.Terms.Where(term => term.ActsOn != Variable.State)] };
        foreach (var q in States(random))
        {
            double Energy(int i, double shift) => system.Energy(new([.. q.Select((x, j) => j == i ? x + shift : x)], Rest));
            double[] gradient = [.. q.Select((_, i) => (Energy(i, 1e-5) - Energy(i, -1e-5)) / 2e-5)];
            Assert.InRange(Make.RelativeError(gradient, Forces.Of(system, q, Rest)), 0, 1e-5);
            if (q.Max(Math.Abs) > 50)
                Assert.Equal(1, guarded.Energy(new(q, Rest)) / system.Stiffness.Energy(q), 0.05);
        }
    }

    [Fact]
    public void Within_its_reach_the_potential_is_left_alone_to_the_last_bit()
    {
        var system = Samples.Guarded(new Random(0));
        system = system with { Stiffness = BandMatrix.Diagonal(3, 0) };
        double[] inside = [0.5, -0.3, 0.8],
            batch = [.. inside, 40, 50, 60];
        Assert.Equal(Forces.Of(system with { Guard = null }, inside, Rest), Forces.Of(system, batch, new double[6])[..3]);
    }

    /// <summary>From a tenth of the reach to hundreds of times it.</summary>
    private static double[][] States(Random random) =>
        [.. Enumerable.Range(0, 300).Select(k => random.Normal(3, Math.Pow(10, k / 90.0 - 1)))];
}

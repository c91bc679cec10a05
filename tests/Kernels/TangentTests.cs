using LOpInf.Learning;

namespace LOpInf.Tests;

public class TangentTests
{
    public static TheoryData<string> BackendNames => [.. Backends.Names];

    /// <summary>The states lie within the guard, in its shell and far beyond, and some make it take away power.</summary>
    [Theory, MemberData(nameof(BackendNames))]
    public void They_agree_with_central_differences_on_every_term_and_the_guard(string backend)
    {
        const int n = Samples.Size;
        const double nudge = 1e-6;
        var random = new Random(1);
        var dynamics = Samples.Guarded(random);
        Term[] more =
        [
            Element.Of<Ridge>(Variable.Velocity, n, [1, 1, 0], [0, -1]),
            Samples.Term("swish", Variable.State, random),
        ];
        var system = new CompiledSystem(dynamics with { Terms = [.. dynamics.Terms, .. more] });
        double[] States() => [.. Enumerable.Range(0, 13).SelectMany(k => random.Normal(n, 0.1 * Math.Pow(1.4, k)))];
        var q = States();
        var v = States();

        double[] Differenced(double[] x, Func<double[], double[]> force)
        {
            double[] At(int j, double shift) => force([.. x.Select((value, k) => k % n == j ? value + shift : value)]);
            double[] Column(int j) => [.. At(j, nudge).Zip(At(j, -nudge), (after, before) => (after - before) / (2 * nudge))];
            double[][] columns = [.. Enumerable.Range(0, n).Select(Column)];
            return [.. Enumerable.Range(0, x.Length).SelectMany(row => columns.Select(column => column[row]))];
        }

        var exact = Forces.TangentsOf(system, q, v, Backends.Named(backend));
        Assert.InRange(Make.RelativeError(Differenced(q, x => Forces.Of(system, x, v)), exact.Stiffness), 0, 1e-8);
        Assert.InRange(Make.RelativeError(Differenced(v, x => Forces.Of(system, q, x)), exact.Damping), 0, 1e-7);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void States_in_lanes_give_the_same_in_vectors_of_any_width(int width)
    {
        const int n = Samples.Size;
        var random = new Random(2);
        var system = new CompiledSystem(Samples.Guarded(random));
        double[] States() => [.. Enumerable.Range(0, Lane512.Width).SelectMany(k => random.Normal(n, 0.1 * Math.Pow(1.7, k)))];
        var q = States();
        var v = States();

        Lane512[] InLanes(double[] rows)
        {
            var lanes = new Lane512[n];
            Instants.FromRows(rows, 0, lanes);
            return lanes;
        }

        static void AssertSame(double[] expected, ReadOnlySpan<Lane512> lanes)
        {
            var rows = new double[expected.Length];
            Instants.ToRows(lanes, rows);
            Assert.InRange(Make.RelativeError(expected, rows), 0, 1e-14);
        }

        var forces = new LaneForces(system, width);
        forces.MoveTo(InLanes(q), InLanes(v));
        AssertSame(Forces.StiffnessOf(system, q, v), forces.Stiffness());
        AssertSame(Forces.DampingOf(system, q, v), forces.Damping());
        AssertSame(Forces.Of(system, q, v), forces.Force());
    }

    [Fact]
    public void They_are_exact_where_differences_would_not_be()
    {
        // Friction turns round within 1e-9, where its slope is c / ε.
        var friction = Element.Of<PowerLaw>(Variable.Velocity, 1, [1], [0.5, 0, 1e-9]);
        var system = new CompiledSystem(Make.Oscillator(2, 0, Make.Cubic(0.25), friction));
        var tangents = Forces.TangentsOf(system, [2], [0]);
        Assert.Equal(2 + 3 * 0.25 * 4, tangents.Stiffness.Single());
        Assert.Equal(1, tangents.Damping.Single() / 0.5e9, 1e-14);
    }
}

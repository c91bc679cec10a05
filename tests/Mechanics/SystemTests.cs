namespace LOpInf.Tests;

public class SystemTests : Scratch
{
    [Fact]
    public void The_linear_rod_swings_in_its_first_mode_at_the_frequency_of_a_chain()
    {
        var record = Create("rod", ("cubic", 0), ("nu2", 0), ("nu3", 0), ("duration", 3)).Simulate();
        var omega = 2 * Math.Sqrt(65 / 1.56e-2) * Math.Sin(Math.PI / 130);
        var shape = Math.Sqrt(2 / (65 * 1.56e-2)) * Math.Sin(Math.PI * 10 / 65);
        double[] exact = [.. record.Times.Select(t => 0.8 * shape * Math.Sin(omega * t) / omega)];
        Assert.InRange(Make.RelativeError(exact, record.Values.Row(9).ToArray()), 0, 1e-5);
    }

    [Theory]
    [InlineData("nu1", 0)]
    [InlineData("nu2", 1)]
    [InlineData("nu3", 2)]
    public void The_membrane_starts_in_its_lowest_modes(string weight, int mode)
    {
        var system = Create("membrane", ("nx", 6), ("ny", 4), ("scale", 1), ("nu1", 0), ("nu2", 0), ("nu3", 0), (weight, 1));
        var shape = Modes
            .undamped(Operators.toMatrix(system.Dynamics.Mass), Operators.toMatrix(system.Dynamics.Stiffness))
            .Item2.Column(mode);
        Assert.InRange(Make.RelativeError((shape * Math.Sign(shape[^1])).ToArray(), system.StartingVelocity), 0, 1e-10);
    }

    [Fact]
    public void The_Galerkin_force_is_the_projected_full_force()
    {
        var (random, system) = (new Random(0), Create("membrane", ("nx", 5), ("ny", 3)));
        var (basis, q, v) = (random.Normal(15, 4, 1).QR().Q, random.Normal(4, 1, 1), random.Normal(4, 1, 1));
        var full = Operators.columns(15, Forces.Of(system.Dynamics, Operators.flat(basis * q), Operators.flat(basis * v)));
        var reduced = Forces.Of(system.Galerkin(basis), Operators.flat(q), Operators.flat(v));
        Assert.InRange(Make.RelativeError(Operators.flat(basis.TransposeThisAndMultiply(full)), reduced), 0, 1e-13);
    }

    [SkippableTheory]
    [InlineData("rod", "systems.rod(steps=300)[0]", 0.3)]
    [InlineData("membrane", "systems.membrane(steps=60)", 0.3)]
    public void A_system_agrees_with_the_reference_in_SciPy(string name, string reference, double duration)
    {
        NumPy(
            $"import sys; sys.dont_write_bytecode = True; sys.path.append(r'{Shared("check")}'); import systems; np.save('reference.npy', {reference})"
        );
        var expected = ReadRecord(In("reference.npy"), new() { Step = 1, Samples = Formats.SampleAxis.Rows });
        Assert.InRange(Make.RelativeError(expected.Values, Create(name, ("duration", duration)).Simulate().Values), 0, 1e-9);
    }

    private static FullOrder Create(string name, params (string Name, double Value)[] settings)
    {
        Dictionary<string, double> changes = [];
        foreach (var (key, value) in settings)
            changes[key] = value;
        return BuiltIn.create(name, changes);
    }
}

namespace LOpInf.Tests;

public class ExportedParameterTests : ExportScratch
{
    private static readonly ParameterValue[] Setting = [new("heat", 27), new("load", 1.8)];

    private static readonly ExportRun Release = new(0.1, 20)
    {
        Parameters = Setting,
        Displacements = [0.3, -0.2],
        Velocities = [0.1, 0.2],
    };

    /// <summary>All its numbers vary, and its two channels do not tell its three modes.</summary>
    public ExportedParameterTests()
    {
        var random = new Random(7);
        var spring = random.Normal(3);
        Coefficients Control(int number)
        {
            Term[] terms =
            [
                Element.Of<Ridge>(Variable.Position, 3, spring, [0, 1 + random.NextDouble()]),
                Element.Of<Jenkins>(Variable.State, 3, spring, [random.NextDouble(), 0.02 + 0.01 * number]),
            ];
            BandMatrix Matrix(double size) => Operators.toBand(size * random.PositiveDefinite(3));
            var dynamics = new Dynamics(Matrix(1), Matrix(0.1), Matrix(10 + 30 * number), terms).WithInputs(random.Normal(3));
            var offset = CreateVector.Dense(random.Normal(2, 0.1));
            var shapes = CreateMatrix.DenseIdentity<double>(2, 3) + random.Normal(2, 3, 0.3);
            return new(dynamics, new(Make.Channels(2), offset, CreateVector.Dense([1, 3.0]), shapes));
        }

        Coefficients[] controls = [.. Enumerable.Range(0, 6).Select(Control)];
        ParameterValue[] At(double heat, double load) => [new("heat", heat), new("load", load)];
        var space = ParameterSpace.Of([At(20, 1), At(40, 2), At(60, 1), At(20, 2)], [2, 1]);
        var plain = Make.ModelOf(controls[0].Dynamics);
        Model
            .Of(plain.Dynamics, [new("F", "N")], controls[0].Outputs, plain.Range, plain.Provenance)
            .WithVariation(new(space, controls))
            .Save(In("model.npz"));
    }

    [SkippableTheory]
    [MemberData(nameof(Targets))]
    public void Other_values_than_the_defaults_agree_with_predict(string target)
    {
        var force = Make.RecordOf(Make.Times(21, 0.1), time => [Math.Cos(2 * time)]);
        var named = new Record("", [new("F", "N")], force.Times, force.Values);
        var predicted = Released("--parameter", "heat=27,load=1.8", "--force", Save("force.csv", named));
        var run = Release with { Inputs = force.Values.ToColumnArrays(), IsWhole = target != "fmu" };
        Assert.InRange(Make.RelativeError(predicted, Numbers(Drive(target, run))), 0, 1e-8);
    }

    [SkippableTheory]
    [MemberData(nameof(Targets))]
    public void A_value_outside_its_range_is_refused(string target) =>
        Assert.Equal("refused", Drive(target, Release with { Parameters = [new("heat", 61), new("load", 1.8)] }));

    [SkippableTheory]
    [InlineData("heat=27", "heat=27,load=1.5")]
    [InlineData("heat=61,load=2", "heat=61,load=2")]
    public void The_default_is_the_given_value_even_outside_its_range_or_else_the_middle(string given, string meant)
    {
        var exported = Drive("c", Release with { Parameters = null }, "--parameter", given);
        Assert.InRange(Make.RelativeError(Released("--parameter", meant), Numbers(exported)), 0, 1e-8);
    }

    [Fact]
    public void The_user_is_told_of_defaults_that_were_not_given_and_of_values_that_are_fixed()
    {
        object[] export = ["export", Folder, "--to", "python", "--out", Folder];
        Assert.Contains("default is heat = 40, load = 1.5.", Lopinf(export).Errors);
        Assert.Contains("heat from 20 to 60, by default 40.", File.ReadAllText(In("model.py")));
        Assert.Contains("has this value fixed", Lopinf([.. export, "--parameter", "heat=61"]).Errors);
        Assert.Equal(2, Lopinf([.. export, "--parameter", "haet=30"]).Status);
    }

    private double[] Released(params object[] options) =>
        Predict(["--state", Save("state.csv", "0.3, -0.2\n0.1, 0.2\n"), "--dt", 0.1, "--duration", 2, .. options]);
}

using System.Text.Json.Nodes;

namespace LOpInf.Tests;

/// <summary>A test of load sweeps, with three small saved models whose modes lie near 0.5 Hz.</summary>
public abstract class LoadSweeping : Scratch
{
    /// <summary>Sines on the free model. Lines that are added to it go to its [simulate].</summary>
    internal const string Sines = """
        [model]
        files = ["free.npz"]
        [simulate]
        load = "sine"
        at = "q1"
        mass = 2
        duration = 20
        dt = 0.02

        """;

    protected LoadSweeping()
    {
        Shaker.ModelOf(Shaker.Accelerometer, delay: 0.005).Save(In("shaker.npz"));
        Duffing(8, 3).Save(In("free.npz"));

        var space = new ParameterSpace([new("temperature", 20, 60)], [1], [[20], [60]]);
        var hot = Duffing(5, 6).MapOutputs(outputs => outputs.Shifted(CreateVector.Dense([0.3, -0.1])));
        hot.WithVariation(new Variation(space, [Duffing(8, 3).Coefficients, hot.Coefficients])).Save(In("heated.npz"));
    }

    protected string Out => In("out");

    internal Dictionary<string, string>[] Rows => Sweeping.Table(In("out/results.csv"));

    internal JsonNode Results => JsonNode.Parse(File.ReadAllText(In("out/results.json")));

    /// <summary>Two coupled masses in free motion, with a cubic spring on the first.</summary>
    internal static Model Duffing(double stiffness, double cubic)
    {
        var springs = Operators.toBand(CreateMatrix.DenseOfRowArrays<double>([stiffness, -3], [-3, 14]));
        Term[] terms = [new Polynomial(Variable.Position, 2, [4, 0], [cubic / 4])];
        return Make.ModelOf(new Dynamics(BandMatrix.Diagonal(2, 1), Operators.toBand(Shaker.Damping), springs, terms), 2.4);
    }

    /// <summary>Returns what it says beside its result.</summary>
    internal string Sweep(string study, params object[] options)
    {
        var outcome = Lopinf(["sweep", Save("study.toml", study), "--out", Out, .. options]);
        Assert.True(outcome.Status == 0, outcome.Errors);
        return outcome.Errors;
    }

    internal void AssertRefused(string text, string message)
    {
        var outcome = Lopinf("sweep", Save("study.toml", text), "--out", Out);
        Assert.Equal(2, outcome.Status);
        Assert.Contains(message, outcome.Errors);
        Assert.False(Directory.Exists(Out));
    }

    internal string SaveForce(string file, string column, double step, int samples, Func<double, double> force)
    {
        var times = Make.Times(samples, step);
        return Save(file, new Record("", [new(column, "N")], times, Operators.columns(1, [.. times.Select(force)])));
    }
}

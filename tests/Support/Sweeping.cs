namespace LOpInf.Tests;

/// <summary>A test of sweeps, with a small study that has every kind of run, and the results of that study's calm sweep.</summary>
public abstract class Sweeping : Scratch
{
    internal const string SmallRod = """
        [data]
        system = "rod"
        masses = 8
        first_cubic = 3
        last_cubic = 4
        scale = 0.5
        dt = 0.002
        duration = 1

        """;

    private const string Mixed =
        SmallRod
        + """
            [fit]
            conservative = true
            rank = 3
            epochs = 700
            hidden = [8, 4]

            [fit.grid]
            method = ["lopinf", "lopinf-spml"]
            seed = [0, 1, 2, 3]

            [evaluate.sample]
            count = 20
            nu1 = [0.05, 0.125]
            """;

    private static readonly Lock Gate = new();
    private static string? calm;

    protected Sweeping() => Study = Save("study.toml", Mixed);

    protected string Study { get; }

    /// <summary>Two linear models, which take next to no time. Lines that are added to it go to its [fit].</summary>
    protected string QuickStudy =>
        Save("quick.toml", SmallRod + "[fit.grid]\nconservative = [true, false]\n[fit]\nmethod = 'lopinf'");

    /// <summary>The study with networks whose training outlasts any test.</summary>
    protected string EndlessStudy => Save("endless.toml", Mixed.Replace("700", "70000000"));

    protected string Out => In("out");

    internal static string Deploy(string name) => Path.Combine(Repository, "deploy", name);

    internal static Dictionary<string, string>[] Table(string path)
    {
        using var parser = new Microsoft.VisualBasic.FileIO.TextFieldParser(path) { Delimiters = [","] };
        var header = parser.ReadFields();
        List<Dictionary<string, string>> rows = [];
        while (parser.ReadFields() is { } cells)
            rows.Add(header.Zip(cells).ToDictionary());
        return [.. rows];
    }

    protected static void SkipUnlessMountsWork() =>
        Skip.IfNot(
            Running.Succeeds("unshare", "-rm", "mount", "-t", "tmpfs", "none", Path.GetTempPath()),
            "Nothing can be mounted here."
        );

    protected void AssertAsCalm()
    {
        lock (Gate)
        {
            if (calm is null)
                Succeed("sweep", Study, "--out", In("calm"));
            calm ??= File.ReadAllText(In("calm/results.csv"));
        }
        Assert.Equal(160, calm.Split('\n').Count(line => line.Contains(",ok,")));
        Assert.Equal(calm, File.ReadAllText(In("out/results.csv")));
    }
}

using System.Diagnostics;
using LOpInf.Formats;
using LOpInf.Mechanics;

namespace LOpInf.Bench;

/// <summary>A sweep of the strip over sines beside a loop over its exported C model, and the sweep's memory.</summary>
internal static class LoadsBenchmark
{
    private const string At = "71.z";
    private const double Mass = 0.0157;
    private const double Step = 1e-4;
    private const int Steps = 1000;

    private const int TimedCases = 100_000;

    // The loop would take many minutes for all. The first points of a Sobol sample cover its ranges as evenly as all do.
    private const int BaselineCases = 2048;

    public static void Run(string folder)
    {
        Child.Lopinf("fit", Child.Beside("strip-12N.csv"), "--out", Path.Combine(folder, "strip"));
        CompareWithC(folder);
        foreach (var count in (int[])[10_000, 100_000, 1_000_000])
        {
            var cost = Child.Lopinf("sweep", Study(folder, count), "--out", Path.Combine(folder, $"cases{count}"));
            Console.WriteLine($"{count} cases on all cores: {cost.Seconds:F1} s, {cost.PrivateBytes / 1e6:F0} MB private");
        }
    }

    private static void CompareWithC(string folder)
    {
        var results = Path.Combine(folder, "timed");
        var clock = Stopwatch.StartNew();
        OnOneCore(Builds.Current, "sweep", Study(folder, TimedCases), "--out", results);
        var ours = TimedCases / clock.Elapsed.TotalSeconds;

        // The columns begin with amplitude, frequency, status and peak.
        var lines = File.ReadLines(Path.Combine(results, "results.csv"));
        string[][] rows = [.. lines.Skip(1).Take(BaselineCases).Select(line => line.Split(','))];
        var cases = Path.Combine(folder, "cases.txt");
        File.WriteAllLines(cases, rows.Select(row => $"{row[0]} {row[1]}"));
        var printed = OnOneCore(CompileLoop(folder), cases, Step, Steps).Trim().Split('\n');
        var baseline = BaselineCases / double.Parse(printed[^1]);
        var difference = rows.Zip(printed, (row, line) => Math.Abs(Child.Numbers(line)[0] / double.Parse(row[3]) - 1)).Max();

        Console.WriteLine($"one core: the sweep {ours:F0} cases/s, the C loop {baseline:F0}, {ours / baseline:F1} times as many");
        Console.WriteLine($"their peaks differ by at most {difference:0.0e0}");
    }

    private static string OnOneCore(params object[] command) => Child.Output("taskset", ["--cpu-list", 0, .. command]);

    /// <summary>Exports the model with the force as its input. Returns the program.</summary>
    private static string CompileLoop(string folder)
    {
        var model = ModelFile.Read(Path.Combine(folder, "strip"));
        var force = new Record("", [new(At, "N")], [0], Operators.columns(1, [0]));
        var driven = Loads.drivenBy(model, Loads.gainOfMass(model, Mass), force);
        foreach (var (name, code) in SourceCode.Files(new(driven, null, []), new CLanguage()))
            File.WriteAllText(Path.Combine(folder, name), code);
        var program = Path.Combine(folder, "loop");
        Child.Output("gcc", "-O2", "-I", folder, Child.Beside("loads.c"), Path.Combine(folder, "model.c"), "-lm", "-o", program);
        return program;
    }

    private static string Study(string folder, int count)
    {
        var path = Path.Combine(folder, "loads.toml");
        File.WriteAllText(
            path,
            $"""
            [model]
            files = ["strip"]

            [simulate]
            load = "sine"
            at = "{At}"
            mass = {Mass}
            duration = {Steps * Step}
            dt = {Step}

            [simulate.sample]
            count = {count}
            amplitude = [0.1, 2]
            frequency = [50, 450]
            """
        );
        return path;
    }
}

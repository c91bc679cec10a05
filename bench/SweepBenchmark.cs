using System.Diagnostics;
using LOpInf.Grains;
using LOpInf.Kernels;

namespace LOpInf.Bench;

/// <summary>What a sweep costs beside a plain loop, and its memory over many cases.</summary>
internal static class SweepBenchmark
{
    public const string LoopVerb = "as-loop";

    private const string Rod = "[data]\nsystem = 'rod'\nduration = 4\n[fit]\nconservative = true\nrank = 6\n";

    public static void Run(string folder)
    {
        var study = Trainings(folder);
        var clock = Stopwatch.StartNew();
        Child.Output(Environment.ProcessPath!, LoopVerb, study, Path.Combine(folder, "loop"));
        var (loop, embedded) = (
            clock.Elapsed.TotalSeconds,
            Child.Lopinf("sweep", study, "--out", Path.Combine(folder, "embedded")).Seconds
        );
        Console.WriteLine(
            $"40 trainings: parallel loop {loop:F1} s, embedded sweep {embedded:F1} s, {100 * (embedded / loop - 1):F1}% more"
        );

        foreach (var count in (int[])[10_000, 30_000, 100_000])
        {
            var cases = Study(
                folder,
                "cases",
                $"{Rod}method = 'intrusive'\n[evaluate]\nduration = 0.25\n[evaluate.sample]\ncount = {count}\nnu1 = [0.05, 0.125]"
            );
            var cost = Child.Lopinf("sweep", cases, "--out", Path.Combine(folder, $"cases{count}"));
            Console.WriteLine($"{count} cases: {cost.Seconds:F1} s, {cost.PrivateBytes / 1e6:F0} MB private");
        }
    }

    /// <summary>Writes a study of 40 equal trainings.</summary>
    public static string Trainings(string folder)
    {
        var seeds = string.Join(',', Enumerable.Range(0, 40));
        return Study(folder, "seeds", $"{Rod}method = 'lopinf-spml'\nepochs = 100\n[fit.grid]\nseed = [{seeds}]");
    }

    /// <summary>Does a study's runs in a plain parallel loop, kind after kind.</summary>
    public static void Loop(string path, string folder)
    {
        var store = Store.Open(folder);
        var reader = new StudyReader("", Console.Error.WriteLine);
        var plan = Planner.Plan(reader.Read(path), reader, store);
        Dictionary<string, Outcome> done = [];
        foreach (Run[] runs in plan.Runs.GroupBy(run => run.Job.Kind()).Select(kind => kind.ToArray()))
        {
            var outcomes = Concurrent.Map(runs, Environment.ProcessorCount, run => new Execution(store, done, default).Do(run));
            foreach (var (run, outcome) in runs.Zip(outcomes))
                done[run.Id] = outcome;
        }
    }

    private static string Study(string folder, string name, string text)
    {
        var path = Path.Combine(folder, $"{name}.toml");
        File.WriteAllText(path, text);
        return path;
    }
}

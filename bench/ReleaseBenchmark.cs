namespace LOpInf.Bench;

/// <summary>Whole commands beside those of the first release. They take turns, since the machine's speed varies.</summary>
internal static class ReleaseBenchmark
{
    public static void Run(string folder)
    {
        string[] programs = [Builds.FirstRelease(folder), Builds.Current];
        string Out(int build, string name) => Path.Combine(folder, $"{name}{build}");
        void Compare(string work, int repeats, Func<int, object[]> command)
        {
            Cost[] Round(int _) => [.. programs.Select((program, build) => Child.Measure(program, command(build)))];
            Cost[][] costs = [.. Enumerable.Range(0, repeats).Select(Round)];
            var then = Cost.Median([.. costs.Select(round => round[0])]);
            var now = Cost.Median([.. costs.Select(round => round[1])]);
            Console.WriteLine($"{work}\n  {Builds.FirstReleaseCommit}: {Describe(then)}\n  now:     {Describe(now)}");
            Console.WriteLine($"  {now.Seconds / then.Seconds:F3} of the time, {now.CpuSeconds / then.CpuSeconds:F3} of the CPU");
        }

        object[] Fit(int build, string name, params object[] data) => ["fit", .. data, "--out", Out(build, name)];
        Compare("fit of the strip", 7, build => Fit(build, "strip", Child.Beside("strip-12N.csv")));
        if (Environment.GetEnvironmentVariable("LOPINF_SHARED") is { } shared)
        {
            var sloshing = Path.Combine(shared, "datasets", "sloshing", "xData.mat");
            Compare("fit of the sloshing", 7, build => Fit(build, "tank", sloshing, "--records", "1,3", "--from", 1));
        }
        else
        {
            Console.WriteLine("The sloshing is left out, since LOPINF_SHARED does not name the folder of the public data.");
        }

        var linear = Recordings.LinearMode(folder, 300);
        Compare("fit of 300 samples", 7, build => Fit(build, "mode", linear, "--dt", Recordings.Step));
        Compare("response of the strip", 5, build => ["response", Out(build, "strip"), "--out", Out(build, "response")]);
        Compare("the same, of one model", 3, build => ["response", Out(0, "strip"), "--out", Out(build, "same")]);
        var ringDown = Recordings.RingDown(folder, 500_000);
        Compare("fit of 500,000 samples", 1, build => Fit(build, "long", ringDown, "--dt", Recordings.Step));
    }

    private static string Describe(Cost cost) =>
        $"{cost.Seconds:F2} s, {cost.CpuSeconds:F1} CPU s, {cost.ResidentBytes / 1e6:F0} MB";
}

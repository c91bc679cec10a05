namespace LOpInf.Bench;

internal static class Program
{
    private static readonly Dictionary<string, Action<string>> Benchmarks = new()
    {
        ["release"] = ReleaseBenchmark.Run,
        ["growth"] = GrowthBenchmark.Run,
        ["newmark"] = NewmarkBenchmark.Run,
        ["cases"] = CasesBenchmark.Run,
        ["fit"] = FitBenchmark.Run,
        ["lab"] = LabBenchmark.Run,
        ["large"] = LargeBenchmark.Run,
        ["csv"] = CsvBenchmark.Run,
        ["start"] = StartBenchmark.Run,
        ["sweep"] = SweepBenchmark.Run,
        ["silos"] = SilosBenchmark.Run,
        ["loads"] = LoadsBenchmark.Run,
        ["recovery"] = RecoveryBenchmark.Run,
    };

    private static int Main(string[] arguments)
    {
        switch (arguments)
        {
            case [SweepBenchmark.LoopVerb, var study, var store]:
                SweepBenchmark.Loop(study, store);
                return 0;
            case [var name] when Benchmarks.TryGetValue(name, out var run):
                var folder = Directory.CreateTempSubdirectory("lopinf-bench-");
                try
                {
                    run(folder.FullName);
                }
                finally
                {
                    folder.Delete(recursive: true);
                }
                return 0;
            default:
                Console.Error.WriteLine($"usage: dotnet run -c Release --project bench -- {string.Join('|', Benchmarks.Keys)}");
                return 2;
        }
    }
}

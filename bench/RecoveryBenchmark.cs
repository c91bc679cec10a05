using System.Diagnostics;

namespace LOpInf.Bench;

/// <summary>How long a silo takes to join just after all others were killed, beside joining a new cluster.</summary>
internal static class RecoveryBenchmark
{
    private const int KilledSilos = 3;
    private const int Rounds = 3;

    public static void Run(string folder)
    {
        for (var round = 0; round < Rounds; round++)
        {
            using var cluster = new LocalCluster(Path.Combine(folder, $"cluster{round}"));
            var calm = Join(cluster);
            for (var silo = 1; silo < KilledSilos; silo++)
                cluster.AddSilo(silo % Environment.ProcessorCount);
            cluster.KillSilos();
            var recovery = Join(cluster);
            Console.WriteLine(
                $"a new cluster {calm.Seconds:F1} s, after {KilledSilos} were killed {recovery.Seconds:F1} s and "
                    + $"{recovery.Lines} log line(s), {recovery.Seconds / calm.Seconds:F1} times as long"
            );
        }
    }

    private static (double Seconds, int Lines) Join(LocalCluster cluster)
    {
        var clock = Stopwatch.StartNew();
        var lines = cluster.AddSilo(core: 0);
        return (clock.Elapsed.TotalSeconds, lines);
    }
}

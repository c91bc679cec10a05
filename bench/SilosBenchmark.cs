namespace LOpInf.Bench;

/// <summary>A sweep on two silos against one, each held to a core of its own, and where the cores' time goes.</summary>
internal static class SilosBenchmark
{
    // The machine's speed drifts by a tenth within minutes, so the two sizes take turns, and the median counts.
    private const int Rounds = 5;

    public static void Run(string folder)
    {
        var study = SweepBenchmark.Trainings(folder);
        var folders = Enumerable.Range(0, Rounds).Select(round => Path.Combine(folder, $"round{round}"));
        double[] ratios = [.. folders.Select(own => Ratio(own, study)).Order()];
        Console.WriteLine($"two silos are {ratios[Rounds / 2]:F2} times as fast as one ({ratios[0]:F2} to {ratios[^1]:F2})");
    }

    private static double Ratio(string folder, string study)
    {
        var one = OnSilos(folder, study, 1);
        var two = OnSilos(folder, study, 2);
        var ratio = one.Seconds / two.Seconds;

        // Beside one silo, Redis and the client have a core of their own. Beside two, the machine may have none left.
        var withoutOthers = two.Seconds - two.Others / 2;
        Console.WriteLine($"  ratio {ratio:F2}, or {one.Seconds / withoutOthers:F2} without Redis and the client");
        return ratio;
    }

    /// <summary>The client's time once the silos have joined, and the CPU time of Redis and the client in it.</summary>
    private static (double Seconds, double Others) OnSilos(string folder, string study, int count)
    {
        using var cluster = new LocalCluster(Path.Combine(folder, $"cluster{count}"));
        for (var core = 0; core < count; core++)
            cluster.AddSilo(core);

        var silosBefore = cluster.SiloCpuSeconds;
        var redisBefore = cluster.RedisCpuSeconds;
        var client = Child.Lopinf("sweep", study, "--out", Path.Combine(cluster.Folder, "out"), "--cluster", cluster.Address);
        var silos = cluster.SiloCpuSeconds - silosBefore;
        var redis = cluster.RedisCpuSeconds - redisBefore;
        Console.WriteLine(
            $"{count} silo(s): {client.Seconds:F1} s; CPU s: silos {silos:F1}, client {client.CpuSeconds:F1}, Redis {redis:F1}"
        );
        return (client.Seconds, client.CpuSeconds + redis);
    }
}

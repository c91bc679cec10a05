using System.Diagnostics;
using System.Net;
using LOpInf.Silo;

namespace LOpInf.Bench;

/// <summary>Redis and silos of one core each, on loopback.</summary>
internal sealed class LocalCluster : IDisposable
{
    private readonly List<Process> silos = [];
    private readonly Process redis;

    public LocalCluster(string folder)
    {
        var port = Hosting.FreePorts(IPAddress.Loopback, 1)[0];
        Folder = Directory.CreateDirectory(folder).FullName;
        Address = $"127.0.0.1:{port}";
        object[] storing = ["--dir", Folder, "--appendonly", "yes", "--logfile", "log"];
        redis = Child.Start("redis-server", ["--bind", "127.0.0.1", "--port", port, .. storing]);
    }

    public string Folder { get; }

    public string Address { get; }

    /// <summary>Of all silos together, so far.</summary>
    public double SiloCpuSeconds => silos.Sum(Child.CpuSeconds);

    public double RedisCpuSeconds => Child.CpuSeconds(redis);

    /// <summary>Starts a silo that is held to a core, and returns the lines that it logs until it has joined.</summary>
    public int AddSilo(int core)
    {
        object[] options = ["--cluster", Address, "--store", Folder, "--threads", 1];
        var silo = Child.Start("taskset", ["-c", core, Builds.Current, "silo", .. options]);
        silos.Add(silo);
        var lines = 1;
        while (!(silo.StandardError.ReadLine() ?? throw new InvalidOperationException("A silo did not join.")).Contains("Joined"))
            lines++;
        _ = silo.StandardError.ReadToEndAsync();
        return lines;
    }

    public void KillSilos()
    {
        silos.ForEach(Kill);
        silos.Clear();
    }

    public void Dispose()
    {
        KillSilos();
        Kill(redis);
    }

    private static void Kill(Process process)
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}

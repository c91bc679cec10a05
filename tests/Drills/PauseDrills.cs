namespace LOpInf.Tests;

public class PauseDrills : Drill
{
    [SkippableFact]
    public void Pausing_an_embedded_sweep_costs_no_attempt()
    {
        Skip.If(OperatingSystem.IsWindows(), "It pauses the process with a signal.");
        using var sweep = Running.Lopinf("sweep", Study, "--out", Out, "--threads", 2).Hear("done already");

        // Once runs have stored something, both cores have work, and the networks are still to come.
        var planned = Objects();
        Running.Until(() => Objects() >= planned + 2, () => sweep.Said);
        sweep.Signal("STOP");

        // Longer than a lease, and than the 30 s after which Orleans gives up a call.
        Thread.Sleep(Grains.RunGrain.LeaseTime + TimeSpan.FromSeconds(12));
        Assert.False(File.Exists(In("out/results.csv")));
        sweep.Signal("CONT").Ends(0);
        Assert.All(Attempts, attempts => Assert.Equal("1", attempts));
        AssertAsCalm();
    }

    private int Objects() => Directory.GetFiles(In("out/store/objects"), "*", SearchOption.AllDirectories).Length;
}

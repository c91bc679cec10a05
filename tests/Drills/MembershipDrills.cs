namespace LOpInf.Tests;

public class MembershipDrills : Drill
{
    [SkippableFact]
    public void After_all_silos_are_killed_a_new_one_joins_quietly_while_the_client_still_waits()
    {
        using var cluster = new Cluster(Folder);
        Running[] silos = [cluster.Silo(), cluster.Silo(), cluster.Silo()];
        var client = cluster.Lopinf("sweep", Study, "--out", Out).Hear("done already");
        Running.Until(() => cluster.Said.Contains(Trained), () => cluster.Said);
        Array.ForEach(silos, silo => silo.Kill());

        var fresh = cluster.Silo();
        Assert.InRange(fresh.Count("\"LogLevel\":\"Warning\"") + fresh.Count("\"LogLevel\":\"Error\""), 0, 5);
        client.Ends(0);
        AssertAsCalm();
    }

    [SkippableFact]
    public void A_silo_that_was_paused_until_it_was_declared_dead_comes_back_on_its_ports_and_works()
    {
        using var cluster = new Cluster(Folder);
        var ports = Silo.Hosting.FreePorts(System.Net.IPAddress.Loopback, 2);
        var paused = cluster.Silo("--silo-port", ports[0], "--gateway-port", ports[1]);
        cluster.StartSilo([Running.Executable], "--silo-port", ports[0]).Ends(2).Hear("nothing can listen there");
        var other = cluster.Silo();
        var client = cluster.Lopinf("sweep", Study, "--out", Out).Hear("done already");
        paused.Hear("ended as Ok").Signal("STOP");
        Running.Until(() => cluster.DeadSilos() == 1, () => other.Said);
        paused.Signal("CONT").Hear("has declared this silo dead").Hear(Cluster.Joined, times: 2);
        client.Ends(0);
        AssertAsCalm();

        other.Terminate().Ends(0);
        cluster.Lopinf("sweep", Save("new.toml", File.ReadAllText(QuickStudy) + "\nrank = 2"), "--out", In("new")).Ends(0);
        Assert.Equal((200, "ready"), Cluster.Ask(paused, "readyz"));
        paused.Terminate().Ends(0);
    }

    [SkippableFact]
    public void Silos_tell_that_Redis_has_lost_its_data_and_rejoin_and_the_sweep_goes_on()
    {
        using var cluster = new Cluster(Folder);
        Running[] silos = [cluster.Silo(), cluster.Silo()];
        var client = cluster.Lopinf("sweep", Study, "--out", Out).Hear("done already");
        Running.Until(() => cluster.Said.Contains(Trained), () => cluster.Said);
        cluster.Redis.Kill();
        Running.Until(() => Cluster.Ask(silos[0], "readyz").Text.Contains("does not answer"), () => silos[0].Said);
        Assert.Equal((200, "alive"), Cluster.Ask(silos[0], "healthz"));

        Array.ForEach(Directory.GetDirectories(Folder, "appendonly*"), data => Directory.Delete(data, recursive: true));
        Array.ForEach(Directory.GetFiles(Folder, "appendonly*"), File.Delete);
        cluster.StartRedis();
        foreach (var silo in silos)
        {
            silo.Hear(Cluster.Joined, times: 2);
            var (status, text) = Cluster.Ask(silo, "healthz");
            Assert.Equal(200, status);
            Assert.Matches("^alive\n.*Redis has lost its data", text);
        }
        client.Ends(0);
        AssertAsCalm();
    }

    [SkippableFact]
    public void Versions_do_not_mix_and_after_an_upgrade_the_old_results_are_named_and_rerun_on_request()
    {
        using var cluster = new Cluster(Folder);
        var older = ProgramCopy.WithNumerics(In("older"), "000000000000");
        var oldSilo = cluster.StartSilo([older]).Hear(Cluster.Joined);
        cluster.Start([older, "sweep", QuickStudy, "--out", Out]).Ends(0);
        var before = File.ReadAllText(In("out/results.csv"));
        cluster.StartSilo([Running.Executable]).Ends(2).Hear("Versions do not mix").Hear("000000000000");
        cluster.Lopinf("sweep", QuickStudy, "--out", Out).Ends(2).Hear("Versions do not mix");

        oldSilo.Terminate().Ends(0);
        cluster.Silo();
        cluster.Lopinf("sweep", QuickStudy, "--out", Out).Ends(0).Hear("2 of 2 rows are outdated");
        Assert.All(Table(In("out/runs.csv")), run => Assert.Equal("000000000000", run["numerics"]));
        var rerun = cluster.Lopinf("sweep", QuickStudy, "--out", Out, "--rerun-outdated").Ends(0).Hear("of which 0 are done");
        Assert.DoesNotContain("outdated", rerun.Said);
        Assert.Equal(before, File.ReadAllText(In("out/results.csv")));
    }
}

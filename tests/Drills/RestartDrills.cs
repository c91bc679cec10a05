namespace LOpInf.Tests;

public class RestartDrills : Drill
{
    [SkippableFact]
    public void A_silo_that_joins_midway_takes_work_and_killing_the_first_changes_no_byte()
    {
        using var cluster = new Cluster(Folder);
        var first = cluster.Silo();
        var client = cluster.Lopinf("sweep", Study, "--out", Out).Hear("done already");
        cluster.Silo().Hear("ended as Ok");
        first.Kill();
        client.Ends(0);
        AssertAsCalm();
    }

    [SkippableFact]
    public void Restarting_Redis_killing_the_client_and_a_handover_change_no_byte()
    {
        using var cluster = new Cluster(Folder);
        var first = cluster.Silo();
        var client = cluster.Lopinf("sweep", Study, "--out", Out).Hear("done already");
        first.Hear(Trained);
        cluster.Redis.Kill();
        cluster.StartRedis();
        Assert.False(client.HasExited);
        client.Kill();

        cluster.Silo();
        first.Terminate().Ends(0);
        cluster.Lopinf("sweep", Study, "--out", Out).Ends(0);
        AssertAsCalm();
        Assert.All(Table(In("out/runs.csv")), run => Assert.Equal("1", run["attempts"]));
    }

    [SkippableFact]
    public void Loads_that_are_cancelled_on_a_cluster_and_resumed_give_the_bytes_of_an_embedded_sweep()
    {
        using var cluster = new Cluster(Folder);
        LoadSweeping.Duffing(8, 3).Save(In("free.npz"));
        const string sample = "[simulate.sample]\ncount = 30000\namplitude = [1, 12]\nfrequency = [0.1, 2]";
        var study = Save("loads.toml", LoadSweeping.Sines + sample);
        var silo = cluster.Silo();
        cluster.Lopinf("sweep", study, "--detach").Ends(0);
        silo.Hear("ended as Ok");
        cluster.Lopinf("sweep", study, "--cancel").Ends(0);
        cluster.Lopinf("sweep", study, "--out", Out).Ends(0);

        Succeed("sweep", study, "--out", In("embedded"));
        Assert.Equal(30_001, File.ReadLines(In("out/results.csv")).Count());
        Assert.Equal(File.ReadAllBytes(In("embedded/results.csv")), File.ReadAllBytes(In("out/results.csv")));
    }

    [SkippableFact]
    public void An_unreachable_Redis_gives_a_clear_error_and_loses_nothing()
    {
        using var cluster = new Cluster(Folder);
        var silo = cluster.Silo();
        cluster.Lopinf("sweep", Study, "--detach").Ends(0);
        var client = cluster.Lopinf("sweep", Study, "--out", Out, "--patience", 2).Hear("done already");
        silo.Hear(Trained);
        cluster.Redis.Kill();
        client.Ends(1).Hear("does not answer");
        cluster.Lopinf("sweep", Study, "--out", Out, "--patience", 0).Ends(1).Hear("does not answer");

        cluster.StartRedis();
        cluster.Lopinf("sweep", Study, "--out", Out).Ends(0);
        AssertAsCalm();
        Assert.DoesNotContain(Cluster.Password, cluster.Said);
    }
}

namespace LOpInf.Tests;

public class StoreDrills : Drill
{
    private const string Refusal = "This silo does not join";

    [SkippableFact]
    public void A_silo_or_client_without_the_clusters_store_is_refused_and_costs_no_attempt()
    {
        using var cluster = new Cluster(Folder);
        var sound = cluster.Silo();
        cluster.StartSilo(Unmounted(cluster)).Ends(2).Hear(Refusal).Hear("holds no store").Hear("Mount the shared folder");

        Grains.Store.Open(In("other"));
        cluster.StartSilo([Running.Executable], "--store", In("other")).Ends(2).Hear("holds another store");
        cluster.Lopinf("sweep", Study, "--out", Out, "--store", In("other")).Ends(2).Hear("this is another store");

        cluster.Lopinf("sweep", Study, "--out", Out).Ends(0);
        AssertAsCalm();
        Assert.All(Attempts, attempts => Assert.Equal("1", attempts));

        // The cluster knows its store also while no silo runs.
        sound.Terminate().Ends(0);
        cluster.StartSilo([Running.Executable], "--store", In("mistyped")).Ends(2).Hear(Refusal);
        Assert.False(Directory.Exists(In("mistyped")));
    }

    [SkippableFact]
    public void An_unmounted_silo_that_starts_first_gives_way_to_the_real_store()
    {
        using var cluster = new Cluster(Folder);
        var first = cluster.Silo();
        cluster.Lopinf("sweep", QuickStudy, "--out", Out).Ends(0);
        first.Terminate().Ends(0);

        var unmounted = cluster.StartSilo(Unmounted(cluster), "--patience", 1).Hear("no other silo runs").Hear(Cluster.Joined);
        cluster.Silo();
        unmounted.Ends(2).Hear("holds another store");
        Assert.Matches(@"(\d+) runs, of which \1 are done", cluster.Lopinf("sweep", QuickStudy, "--out", Out).Ends(0).Said);
    }

    [SkippableFact]
    public void What_the_store_has_lost_is_run_again_although_Redis_remembers_it()
    {
        using var cluster = new Cluster(Folder);
        var silo = cluster.Silo();
        cluster.Lopinf("sweep", Study, "--out", Out).Ends(0);

        // One model: its training and its scores run again.
        var model = Path.GetFileNameWithoutExtension(Table(In("out/results.csv"))[^1]["model"]);
        File.Delete(Path.Combine(cluster.Shared, "objects", model[..2], model));
        cluster.Lopinf("sweep", Study, "--out", Out).Ends(0).Hear("18 runs, of which 16 are done");
        AssertAsCalm();

        // The whole store, under a running silo.
        Directory.Delete(cluster.Shared, recursive: true);
        Directory.Delete(Out, recursive: true);
        silo.Hear("the store is no longer there");
        Assert.Equal(503, Cluster.Ask(silo, "healthz").Status);
        silo.Hear(Cluster.Joined, times: 2);
        cluster.Lopinf("sweep", Study, "--out", Out).Ends(0).Hear("18 runs, of which 0 are done");
        AssertAsCalm();
    }

    [SkippableFact]
    public void A_product_that_vanishes_during_a_sweep_is_made_again_for_the_runs_that_need_it()
    {
        using var sweep = Running.Lopinf("sweep", Study, "--out", Out, "--threads", 1).Hear("done already");

        // The first large object is the record that all trainings learn from.
        FileInfo? Record() =>
            new DirectoryInfo(In("out/store/objects"))
                .EnumerateFiles("*", SearchOption.AllDirectories)
                .Where(file => file.Name[0] != '.' && file.Length > 20_000)
                .MinBy(file => file.LastWriteTimeUtc);
        Running.Until(() => Record() is not null, () => sweep.Said);
        var lost = Record().FullName;
        File.Delete(lost);
        sweep.Ends(0);
        Assert.True(File.Exists(lost));
        AssertAsCalm();
    }

    [SkippableFact]
    public void A_silo_on_which_runs_keep_failing_stops_taking_them()
    {
        using var cluster = new Cluster(Folder);
        cluster.Silo().Terminate().Ends(0);
        var readOnly = AfterMounting($"mount -o bind,ro '{cluster.Shared}' '{cluster.Shared}'");
        var failing = cluster.StartSilo(readOnly).Hear(Cluster.Joined);

        // Alone, it must neither use up the attempts nor keep the client waiting.
        cluster.Lopinf("sweep", Study, "--out", Out).Ends(1).Hear("takes no runs for now").Hear("Read-only file system");
        var (status, text) = Cluster.Ask(failing, "readyz");
        Assert.Equal(503, status);
        Assert.Contains("Its last 3 runs failed", text);

        cluster.Silo();
        cluster.Lopinf("sweep", Study, "--out", Out).Ends(0);
        AssertAsCalm();
        Assert.Equal(3, failing.Count("ended as Failed"));
    }

    [SkippableFact]
    public void A_silo_without_libtorch_leaves_the_networks_to_the_others()
    {
        using var cluster = new Cluster(Folder);
        var lacking = cluster.StartSilo([ProgramCopy.In(In("program"), withLibTorch: false)]).Hear(Cluster.Joined);
        cluster.Silo();
        cluster.Lopinf("sweep", Study, "--out", Out).Ends(0);
        AssertAsCalm();
        lacking.Hear("needs libtorch");
        Assert.All(Attempts, attempts => Assert.InRange(int.Parse(attempts), 1, 2));
    }

    [SkippableFact]
    public void Objects_that_cannot_be_replaced_as_open_files_on_Windows_need_not_be()
    {
        Succeed("sweep", QuickStudy, "--out", Out);
        var calm = File.ReadAllText(In("out/results.csv"));
        File.Delete(In("out/store/state.db"));

        // Linux refuses to rename over a mount point.
        var pinned = AfterMounting(
            $"find '{Out}/store/objects' '{Out}/store/studies' -type f -exec mount --bind {{}} {{}} ';'"
        );
        using var sweep = new Running($"{pinned[0]}", [.. pinned[1..], "sweep", QuickStudy, "--out", Out]);
        sweep.Ends(0).Hear("of which 0 are done");
        Assert.Equal(calm, File.ReadAllText(In("out/results.csv")));
    }

    private static object[] Unmounted(Cluster cluster) => AfterMounting($"mount -t tmpfs none '{cluster.Shared}'");
}

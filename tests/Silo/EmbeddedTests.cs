using LOpInf.Grains;
using LOpInf.Silo;

namespace LOpInf.Tests;

[Collection("Processes")]
public class EmbeddedTests : Sweeping
{
    [Fact]
    public void Killing_it_at_random_moments_changes_no_byte()
    {
        var random = new Random(7);
        for (var round = 0; round < 6; round++)
        {
            using var sweep = Running.Lopinf("sweep", Study, "--out", Out);
            if (round >= 2)
                sweep.Hear("done already");
            Thread.Sleep(random.Next(1500));
        }
        Succeed("sweep", Study, "--out", Out);
        AssertAsCalm();
    }

    [Fact]
    public async Task A_second_sweep_is_refused_in_the_same_folder_but_runs_beside_it_and_SIGTERM_loses_nothing()
    {
        using var first = Running.Lopinf("sweep", EndlessStudy, "--out", In("first"), "--threads", 1).Hear("done already");
        var second = Lopinf("sweep", Study, "--out", In("first"));
        Assert.Equal(2, second.Status);
        Assert.Contains("another sweep is running", second.Errors);

        Succeed("sweep", Save("quick.toml", SmallRod + "[fit]\nmethod = 'lopinf'"), "--out", Out);

        // A training that has gone on for seconds is saved only when it is told to stop.
        await using (var watcher = await Watching(In("first")))
            Running.Until(() => EpochsOfTheRunningTraining(watcher) > 0, () => first.Said);
        Assert.False(Directory.Exists(In("first/store/checkpoints")));
        first.Terminate().Ends(1).Hear("run the same command again");
        Assert.Single(Directory.GetFiles(In("first/store/checkpoints")));
    }

    [SkippableTheory]
    [InlineData(64)]
    [InlineData(600)]
    public void A_full_disk_gives_a_clear_error_and_loses_nothing(int kilobytes)
    {
        // The small disk exists only in a mount namespace of the script's own.
        Directory.CreateDirectory(In("disk"));
        SkipUnlessMountsWork();
        var outcome = Execute(
            "unshare",
            "-rm",
            "sh",
            "-c",
            $"""
            mount -t tmpfs -o size={kilobytes}k small disk
            "$0" sweep study.toml --out disk/out; echo "status $?"; cp -r disk/out out
            """,
            Running.Executable
        );
        Assert.Contains("status 1", outcome.Output);
        Assert.Matches("(?i)error: .*(No space left|disk is full).*free some space", outcome.Errors);
        Succeed("sweep", Study, "--out", Out);
        AssertAsCalm();
    }

    private static Task<EmbeddedClient> Watching(string folder)
    {
        var store = Store.Find(EmbeddedSilo.StoreIn(folder));
        return EmbeddedClient.Connect(store, SiloLocation.Of(store));
    }

    private static int EpochsOfTheRunningTraining(EmbeddedClient connection)
    {
        var plan = connection.Store.Read<Plan>(connection.Grains.Scheduler().Overview().Result.Sweeps.Single().Sweep);
        return plan.Runs.Max(run => connection.SummaryOf(run.Id).Result.Activity?.Losses?[^1].Epoch) ?? 0;
    }
}

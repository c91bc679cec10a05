namespace LOpInf.Tests;

public class SlurmDrills : Drill
{
    [SkippableFact]
    public void A_job_that_is_stopped_saves_its_training_and_the_next_ends_with_the_bytes_of_a_calm_sweep()
    {
        Skip.If(
            new[] { "slurmctld", "slurmd", "munged", "redis-server", "openssl", "ip" }.Any(name => !Programs(name).Any()),
            "Slurm, MUNGE, Redis, OpenSSL or iproute2 is not installed."
        );
        Skip.IfNot(Running.Succeeds("unshare", "-numpf", "--mount-proc", "true"), "Slurm's daemons need root, and namespaces.");

        // The daemons are in a process namespace, so that all of them end with its first process.
        var script = Path.Combine(Repository, "tests/Drills/one-node-slurm.sh");
        using var slurm = new Running("unshare", ["-numpf", "--mount-proc", "--kill-child", script, In("slurm")]);
        slurm.Hear("Slurm is up");
        object[] entering = ["-t", slurm.Id, "-n", "-u", "-m", $"--pid=/proc/{slurm.Id}/ns/pid_for_children"];
        Running OnNode(params object[] command) =>
            new(
                "nsenter",
                [.. entering, $"--wd={Repository}", .. command],
                ("SLURM_CONF", In("slurm/slurm.conf")),
                ("LOPINF", Running.Executable)
            );
        Running Submit(string study) =>
            OnNode("sbatch", "--wait", "--nodes=1", $"--output={In("job.log")}", "deploy/slurm.sh", study, Out);
        string Log(string name) => File.Exists(In(name)) ? File.ReadAllText(In(name)) : "";

        // As at the time limit, only the script gets the signal.
        using var stopped = Submit(EndlessStudy);
        const int runsWithoutNetworks = 10;
        int Ended() => Log("out/silo-0.log").Split("ended as Ok").Length - 1;
        Running.Until(() => Ended() == runsWithoutNetworks, () => slurm.Said + Log("job.log"));
        using (var cancel = OnNode("scancel", "--batch", "--signal=TERM", "--name=lopinf"))
            cancel.Ends(0);
        stopped.Ends(1);
        Assert.Contains("the same command resumes", Log("job.log"));
        Assert.Contains("Left cluster", Log("out/silo-0.log"));
        Assert.NotEmpty(Directory.GetFiles(In("out/shared/checkpoints")));

        // The two studies share their simulations and linear models.
        using var whole = Submit(Study);
        whole.Ends(0);
        AssertAsCalm();
        Assert.Matches("18 runs, of which [1-9]", Log("job.log"));
        Assert.DoesNotMatch("(?i)killed|warning:|error:", Log("job.log"));
        Assert.Contains("Redis is now ready to exit", Log("out/redis.log"));
    }
}

using LOpInf.Grains;
using LOpInf.Learning;
using LOpInf.Silo;
using Result = LOpInf.Grains.Outcome;

namespace LOpInf.Tests;

public class GrainTests : Scratch
{
    private static readonly Lease First = new("first", Guid.NewGuid()),
        Second = new("second", Guid.NewGuid());

    private static readonly RunSummary Waiting = new(Status.Waiting, null, false, 0, 0, null, null);

    [Fact]
    public async Task A_run_has_one_holder_counts_once_and_is_retried_a_few_times()
    {
        await using var silo = await EmbeddedSilo.Start(Folder, new(1, 1 << 30));
        var twice = silo.Grains.GetGrain<IRunGrain>("twice");
        Assert.Equal((true, false), (await twice.Claim(First), await twice.Claim(Second)));
        await twice.Complete(Second, new Result(Status.Ok, "early"), 1);
        await twice.Complete(First, new Result(Status.Ok, "late"), 1);
        Assert.Equal("early", (await twice.Reopen()).Reason);

        var unlucky = silo.Grains.GetGrain<IRunGrain>("unlucky");
        for (var attempt = 0; attempt < RunGrain.MaxAttempts; attempt++)
        {
            Assert.Equal(Status.Waiting, (await unlucky.Summary()).Status);
            await unlucky.Complete(First, new Result(Status.Failed, "no luck") { IsRetryable = true }, 1);
        }
        Assert.Equal((Status.Failed, Status.Waiting), ((await unlucky.Summary()).Status, (await unlucky.Reopen()).Status));

        var blocked = silo.Grains.GetGrain<IRunGrain>("blocked");
        await blocked.Complete(First, new Result(Status.Failed, "no library") { IsRetryable = true, WaitsForUser = true }, 1);
        Assert.Equal((Status.Failed, Status.Waiting), ((await blocked.Summary()).Status, (await blocked.Reopen()).Status));
    }

    [Fact]
    public async Task Status_and_cancel_answer_during_training_and_the_core_goes_to_the_next_run()
    {
        await using var silo = await EmbeddedSilo.Start(Folder, new(1, 1L << 40));
        var (endless, next) = (Training(silo.Store, int.MaxValue), Training(silo.Store, 1));
        var sweep = silo.Grains.GetGrain<ISweepGrain>(silo.Store.Add(new Plan("test", [], [], 0, [], [], [endless, next])));
        await sweep.Start();
        var run = silo.Grains.GetGrain<IRunGrain>(endless.Id);
        Running.Until(() => run.Summary().Result.Activity?.Losses is [_, _, ..], () => "No losses were reported.");
        Assert.Equal(new[] { (byte)Status.Running, (byte)Status.Waiting }, (await sweep.Progress()).Statuses);

        await run.Cancel();
        Running.Until(() => sweep.Progress().Result.IsOver(), () => "The sweep did not end.");
        Assert.Equal(new[] { (byte)Status.Cancelled, (byte)Status.Ok }, (await sweep.Progress()).Statuses);
    }

    [Fact]
    public void Training_that_is_stopped_resumes_from_its_checkpoint_to_the_same_model()
    {
        var store = Store.Open(Folder);
        var run = Training(store, 30);
        var calm = new Execution(store, new Dictionary<string, Result>(), default).Do(run);

        var (job, stop) = ((TrainingJob)run.Job, new CancellationTokenSource());
        var (records, checkpoints) = (
            store.Read(job.Data.Records!, Formats.RecordFile.Read),
            new Checkpoints(store.CheckpointOf(run.Id), stop.Token)
        );
        Assert.Throws<OperationCanceledException>(() =>
            Fitter.Fit(
                records,
                job.Options,
                progress =>
                {
                    stop.Token.ThrowIfCancellationRequested();
                    if (progress.Loss?.Epoch == 11)
                        stop.Cancel();
                },
                checkpoints,
                new Neural.NetworkTrainer()
            )
        );

        var resumed = new Execution(store, new Dictionary<string, Result>(), default);
        Assert.Equal(calm, resumed.Do(run));
        Assert.Equal(13, resumed.Activity.Losses![0].Epoch);
    }

    [Fact]
    public void A_run_waits_for_what_it_needs_and_for_memory()
    {
        Run large = new("large", new SimulationJob(""), 80),
            small = new("small", new SimulationJob(""), 10);
        var backlog = new Backlog([large, new("later", new GeneralizationJob("", "large", []), 1), small]);
        for (var k = 0; k < 3; k++)
            backlog.Learn(Waiting);
        var busy = new Capacity("silo", 4, 1, 50, 20);
        Assert.Equal(
            new[] { "small", null, "large" },
            new[] { busy, busy, busy with { BusyCores = 0 } }.Select(capacity => backlog.Take(capacity, 0)?.Id)
        );
        backlog.Note("large", Waiting with { Status = Status.Failed });
        Assert.Equal("later", backlog.Take(busy, 0)?.Id);
    }

    [Fact]
    public void A_run_that_has_failed_on_a_silo_is_left_to_the_others_until_it_has_failed_on_all()
    {
        string? Taken(string silo, int soundPeers, params string[] failedOn)
        {
            var backlog = new Backlog([new("run", new SimulationJob(""), 1)]);
            backlog.Learn(Waiting with { FailedOn = failedOn });
            return backlog.Take(new Capacity(silo, 1, 0, 1, 0), soundPeers)?.Id;
        }

        Assert.Null(Taken("a", soundPeers: 1, "a"));
        Assert.Equal("run", Taken("b", soundPeers: 1, "a"));
        Assert.Equal("run", Taken("a", soundPeers: 0, "a"));
        Assert.Equal("run", Taken("a", soundPeers: 1, "a", "b"));
    }

    [Fact]
    public void A_silo_rests_after_three_faults_in_a_row_if_another_does_better_and_a_success_ends_that()
    {
        var breaker = new CircuitBreaker(Store.Open(Folder));
        var fault = new Result(Status.Failed, "no luck") { IsRetryable = true };
        bool RestsAfter(int soundPeers, params Result[] outcomes)
        {
            Array.ForEach(outcomes, breaker.Record);
            breaker.Decide(soundPeers, isBusy: false);
            return breaker.IsResting;
        }

        Assert.False(RestsAfter(1, fault, fault, new(Status.Ok), fault, fault, new(Status.Failed, "bad input")));
        Assert.True(RestsAfter(1, fault));
        Assert.False(RestsAfter(0));
        Assert.False(RestsAfter(1, new Result(Status.Ok)));
    }

    [Theory]
    [InlineData(0, 41.6)]
    [InlineData(0.04, 83.1)]
    [InlineData(4, 831.4)]
    public void The_time_between_checkpoints_grows_with_the_root_of_their_cost(double cost, double seconds) =>
        Assert.Equal(seconds, Checkpoints.IntervalFor(TimeSpan.FromSeconds(cost)).TotalSeconds, 0.1);

    private static Run Training(Store store, int epochs)
    {
        var record = Make.Solve((q, _) => [-q[0] - q[0] * q[0] * q[0]], [1], [0], Make.Times(600, 0.05));
        var options = new FitOptions
        {
            Method = "lopinf-spml",
            Neural = new() { Epochs = epochs, Hidden = [4] },
        };
        return Run.Of(
            new TrainingJob(
                new Source { Records = store.Put(stream => Formats.RecordFile.Write(stream, [record])) },
                null,
                options
            ),
            1
        );
    }
}

using System.Collections.Concurrent;
using LOpInf.Grains;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace LOpInf.Silo;

/// <summary>Takes runs while its silo has room, and does each on a thread of its own.</summary>
internal sealed partial class Worker(
    IGrainFactory grains,
    Store store,
    Resources resources,
    ILocalSiloDetails silo,
    CircuitBreaker breaker,
    StorageAlarm alarm,
    Meters meters,
    ILogger<Worker> log
) : BackgroundService
{
    // Far shorter than a lease, so that a few lost calls do no harm.
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(1);

    // Each time that there is no run to take, the worker waits a step longer before it asks again.
    private static readonly TimeSpan PauseStep = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan MaxPause = TimeSpan.FromMilliseconds(400);

    // How long a stopping worker waits for a call. One that takes longer goes to a silo or a Redis that is away.
    private static readonly TimeSpan HandoverTimeout = TimeSpan.FromSeconds(5);

    private readonly ConcurrentDictionary<Assignment, Task> busy = [];
    private readonly SemaphoreSlim freed = new(0);
    private readonly CancellationTokenSource abandoned = new();
    private int turn;
    private int soundPeers;

    private bool HasRoom => busy.Count < resources.Cores && !breaker.IsResting;

    private Capacity Capacity =>
        new(
            $"{silo.Name} ({silo.SiloAddress.Endpoint})",
            resources.Cores,
            busy.Count,
            resources.Bytes,
            busy.Keys.Sum(assignment => assignment.Run.Bytes)
        )
        {
            Trouble = breaker.Trouble,
            IsResting = breaker.IsResting,
        };

    /// <summary>Stops without a word to the cluster, which has given this silo's runs to others. Trainings are still saved.</summary>
    public Task Abandon()
    {
        abandoned.Cancel();
        return StopAsync(CancellationToken.None);
    }

    public override void Dispose()
    {
        base.Dispose();
        freed.Dispose();
        abandoned.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        for (var pause = TimeSpan.Zero; !stoppingToken.IsCancellationRequested;)
        {
            var took = false;
            await Try(async () => took = await TakeOne(stoppingToken), stoppingToken);
            pause = took ? TimeSpan.Zero : TimeSpan.FromTicks(Math.Min(MaxPause.Ticks, (pause + PauseStep).Ticks));
            Task waiting = freed.WaitAsync(HasRoom ? pause : 2 * Heartbeat, stoppingToken);
            await waiting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        await Task.WhenAll(busy.Values);
    }

    private static Task<Outcome> OnOwnThread(Func<Outcome> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Sweeps take turns, so that a small one does not wait for a large one.</summary>
    private async Task<bool> TakeOne(CancellationToken stopping)
    {
        var agenda = await grains.Scheduler().Announce(Capacity);
        soundPeers = agenda.SoundPeers;
        ConsultBreaker();
        for (var tried = 0; tried < agenda.Sweeps.Length && HasRoom && !stopping.IsCancellationRequested; tried++)
        {
            Assignment? assignment = null;
            turn = (turn + 1) % agenda.Sweeps.Length;
            var sweep = grains.GetGrain<ISweepGrain>(agenda.Sweeps[turn]);
            await Try(async () => assignment = await sweep.Take(Capacity, soundPeers), stopping);
            if (assignment is null)
                continue;
            var begin = new Task<Task>(() => Execute(assignment, stopping));
            busy[assignment] = begin.Unwrap();
            begin.Start(TaskScheduler.Default);
            return true;
        }
        return false;
    }

    private void ConsultBreaker()
    {
        var wasResting = breaker.IsResting;
        breaker.Decide(soundPeers, isBusy: !busy.IsEmpty);
        if (breaker.IsResting && !wasResting)
            LogResting(breaker.Trouble);
    }

    private async Task Execute(Assignment assignment, CancellationToken stopping)
    {
        var run = assignment.Run;
        var grain = grains.GetGrain<IRunGrain>(run.Id);
        var sweep = grains.GetGrain<ISweepGrain>(assignment.Sweep);
        using var cancel = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var started = AwakeTime.Now;
        var kind = run.Job.Kind();
        meters.Running.Add(1);
        try
        {
            var needs = await Holding(assignment, NeedsOf(run, sweep).WaitAsync(cancel.Token), () => Activity.Starting, cancel);
            var execution = new Execution(store, needs, cancel.Token) { Backend = resources.Backend };
            var outcome = await Holding(assignment, OnOwnThread(() => execution.Do(run)), () => execution.Activity, cancel);
            if (execution.CouldNotWrite)
                alarm.Raise(outcome.Reason!);
            var seconds = AwakeTime.Since(started).TotalSeconds;
            breaker.Record(outcome);
            meters.Ended(kind, outcome.Status, seconds);
            LogEnded(kind, run.Id, outcome.Status, seconds, outcome.Reason);

            // What this machine lacks, another may have.
            outcome = outcome with { WaitsForUser = outcome.WaitsForUser && soundPeers == 0 };
            while (!await Try(() => grain.Complete(assignment.Lease, outcome, seconds), stopping))
                await Task.Delay(Heartbeat, cancel.Token);
        }
        catch (Exception failure)
        {
            LogHandedBack(kind, run.Id, failure.Message);
            await Try(() => grain.Release(assignment.Lease), stopping);
        }
        await Try(() => sweep.Check(run.Id), stopping);
        meters.Running.Add(-1);
        busy.TryRemove(assignment, out _);
        freed.Release();
    }

    /// <exception cref="OperationCanceledException">One of them must be run again first.</exception>
    private async Task<Dictionary<string, Outcome>> NeedsOf(Run run, ISweepGrain sweep)
    {
        Dictionary<string, Outcome> needs = [];
        foreach (var need in run.Job.Needs())
        {
            var outcome = await grains.GetGrain<IRunGrain>(need).Outcome();
            var isAtHand = outcome is not null && outcome.Products().All(store.Has);
            var isToCome = !isAtHand && await sweep.Recover(need);
            needs[need] = outcome is not null && !isToCome
                ? outcome
                : throw new OperationCanceledException($"It waits for {need}, which runs again.");
        }
        return needs;
    }

    /// <summary>Keeps the lease until some work ends. Once the lease is lost, the work is cancelled.</summary>
    private async Task<T> Holding<T>(Assignment assignment, Task<T> work, Func<Activity> activity, CancellationTokenSource cancel)
    {
        var grain = grains.GetGrain<IRunGrain>(assignment.Run.Id);
        while (await Task.WhenAny(work, Task.Delay(Heartbeat, CancellationToken.None)) != work)
        {
            var goesOn = true;
            await Try(async () => goesOn = await grain.Report(assignment.Lease, activity()), cancel.Token);
            if (!goesOn)
                await cancel.CancelAsync();
        }
        return await work;
    }

    /// <summary>Any call may fail while a silo or Redis is away. None is lost for good: each is made again, or its lease runs out.</summary>
    /// <param name="hurry">From then on, the call has a few seconds left.</param>
    private async Task<bool> Try(Func<Task> call, CancellationToken hurry)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(abandoned.Token);
        using var countdown = hurry.Register(() => deadline.CancelAfter(HandoverTimeout));
        try
        {
            deadline.Token.ThrowIfCancellationRequested();
            await call().WaitAsync(deadline.Token);
            return true;
        }
        catch (Exception failure)
        {
            LogCallFailed(failure.Message);
            return false;
        }
    }

    [LoggerMessage(LogLevel.Information, "The {Kind} {Run} ended as {Status} after {Seconds:F2} s. {Reason}")]
    private partial void LogEnded(string kind, string run, Status status, double seconds, string? reason);

    [LoggerMessage(LogLevel.Information, "The {Kind} {Run} is handed back: {Cause}")]
    private partial void LogHandedBack(string kind, string run, string cause);

    [LoggerMessage(LogLevel.Error, "This silo takes no runs for now. {Trouble}")]
    private partial void LogResting(string? trouble);

    [LoggerMessage(LogLevel.Warning, "A call failed, and will be made again: {Cause}")]
    private partial void LogCallFailed(string cause);
}

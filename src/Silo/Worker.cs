using System.Collections.Concurrent;
using System.Diagnostics;
using LOpInf.Grains;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace LOpInf.Silo;

/// <summary>What a silo may use.</summary>
internal sealed record Resources(int Cores, long Bytes)
{
    private const double BytesPerGigabyte = 1e9;

    // The rest is for the silo itself, and for estimates that are too low.
    private const double DefaultMemoryShare = 0.8;

    /// <summary>Where batches of cases are integrated.</summary>
    public Kernels.Backend Backend { get; init; } = Kernels.Backend.OneCore;

    /// <summary>By default, all cores and four fifths of the memory, within a container's limits.</summary>
    public static Resources Of(int? cores, double? gigabytes)
    {
        var bytes = gigabytes * BytesPerGigabyte ?? DefaultMemoryShare * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        return new(cores ?? Environment.ProcessorCount, (long)bytes);
    }
}

/// <summary>Takes runs while its silo has room, and does each on a thread of its own.</summary>
internal sealed partial class Worker(
    IGrainFactory grains,
    Store store,
    Resources resources,
    ILocalSiloDetails silo,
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

    private readonly ConcurrentDictionary<Assignment, Task> busy = [];
    private readonly SemaphoreSlim freed = new(0);
    private int turn;

    private Capacity Capacity =>
        new(
            $"{silo.Name} ({silo.SiloAddress.Endpoint})",
            resources.Cores,
            busy.Count,
            resources.Bytes,
            busy.Keys.Sum(assignment => assignment.Run.Bytes)
        );

    public override void Dispose()
    {
        freed.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        for (var pause = TimeSpan.Zero; !stoppingToken.IsCancellationRequested;)
        {
            var took = false;
            await Try(async () => took = await TakeOne(stoppingToken));
            pause = took ? TimeSpan.Zero : TimeSpan.FromTicks(Math.Min(MaxPause.Ticks, (pause + PauseStep).Ticks));
            await freed.WaitAsync(busy.Count < resources.Cores ? pause : 2 * Heartbeat, CancellationToken.None);
        }
        await Task.WhenAll(busy.Values);
    }

    /// <summary>Sweeps take turns, so that a small one does not wait for a large one.</summary>
    private async Task<bool> TakeOne(CancellationToken stopping)
    {
        var sweeps = await grains.Scheduler().Announce(Capacity);
        for (var tried = 0; tried < sweeps.Length && busy.Count < resources.Cores; tried++)
        {
            Assignment? assignment = null;
            turn = (turn + 1) % sweeps.Length;
            await Try(async () => assignment = await grains.GetGrain<ISweepGrain>(sweeps[turn]).Take(Capacity));
            if (assignment is null)
                continue;
            var begin = new Task<Task>(() => Execute(assignment, stopping));
            busy[assignment] = begin.Unwrap();
            begin.Start(TaskScheduler.Default);
            return true;
        }
        return false;
    }

    private async Task Execute(Assignment assignment, CancellationToken stopping)
    {
        var run = assignment.Run;
        var lease = assignment.Lease;
        var grain = grains.GetGrain<IRunGrain>(run.Id);
        using var cancel = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var clock = Stopwatch.StartNew();
        var kind = run.Job.Kind();
        meters.Running.Add(1);
        try
        {
            var execution = new Execution(store, await grains.OutcomesOf(run.Job.Needs()), cancel.Token)
            {
                Backend = resources.Backend,
            };
            var work = Task.Factory.StartNew(
                () => execution.Do(run),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
            while (await Task.WhenAny(work, Task.Delay(Heartbeat, CancellationToken.None)) != work)
                await Try(async () =>
                {
                    if (!await grain.Report(lease, execution.Activity))
                        await cancel.CancelAsync();
                });

            var outcome = await work;
            var seconds = clock.Elapsed.TotalSeconds;
            if (execution.CouldNotWrite)
                alarm.Raise(outcome.Reason!);
            meters.Ended(kind, outcome.Status, seconds);
            LogEnded(kind, run.Id, outcome.Status, seconds, outcome.Reason);
            while (!await Try(() => grain.Complete(lease, outcome, seconds)))
                await Task.Delay(Heartbeat, cancel.Token);
        }
        catch (Exception failure)
        {
            LogHandedBack(kind, run.Id, failure.Message);
            await Try(() => grain.Release(lease));
        }
        await Try(() => grains.GetGrain<ISweepGrain>(assignment.Sweep).Check(run.Id));
        meters.Running.Add(-1);
        busy.TryRemove(assignment, out _);
        freed.Release();
    }

    /// <summary>Any call may fail while a silo or Redis is away. None is lost for good: each is made again, or its lease runs out.</summary>
    private async Task<bool> Try(Func<Task> call)
    {
        try
        {
            await call();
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

    [LoggerMessage(LogLevel.Warning, "A call failed, and will be made again: {Cause}")]
    private partial void LogCallFailed(string cause);
}

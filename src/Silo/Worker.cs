using System.Collections.Concurrent;
using System.Diagnostics;
using LOpInf.Grains;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace LOpInf.Silo;

/// <summary>What a silo may use.</summary>
internal sealed record Resources(int Cores, long Bytes)
{
    /// <summary>Where batches of cases are integrated.</summary>
    public Kernels.Backend Backend { get; init; } = Kernels.Backend.OneCore;

    /// <summary>By default, all cores and four fifths of the memory, within a container's limits.</summary>
    public static Resources Of(int? cores, double? gigabytes) =>
        new(cores ?? Environment.ProcessorCount, (long)(gigabytes * 1e9 ?? 0.8 * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes));
}

/// <summary>Takes runs while its silo has room, and does each on a thread of its own.</summary>
internal sealed partial class Worker(
    IGrainFactory grains,
    Store store,
    Resources resources,
    ILocalSiloDetails silo,
    Alarm alarm,
    Meters meters,
    ILogger<Worker> log
) : BackgroundService
{
    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(1),
        LongestPause = TimeSpan.FromMilliseconds(400);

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
            pause = took
                ? TimeSpan.Zero
                : TimeSpan.FromTicks(Math.Min(LongestPause.Ticks, (pause + TimeSpan.FromMilliseconds(10)).Ticks));
            await freed.WaitAsync(busy.Count < resources.Cores ? pause : 2 * Beat, CancellationToken.None);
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
            await Try(async () =>
                assignment = await grains.GetGrain<ISweepGrain>(sweeps[turn = (turn + 1) % sweeps.Length]).Take(Capacity)
            );
            if (assignment is null)
                continue;
            var begin = new Task<Task>(() => Attend(assignment, stopping));
            busy[assignment] = begin.Unwrap();
            begin.Start(TaskScheduler.Default);
            return true;
        }
        return false;
    }

    private async Task Attend(Assignment assignment, CancellationToken stopping)
    {
        var (run, lease, grain) = (assignment.Run, assignment.Lease, grains.GetGrain<IRunGrain>(assignment.Run.Id));
        using var cancel = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var (clock, kind) = (Stopwatch.StartNew(), run.Job.Kind());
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
            while (await Task.WhenAny(work, Task.Delay(Beat, CancellationToken.None)) != work)
                await Try(async () =>
                {
                    if (!await grain.Report(lease, execution.Activity))
                        await cancel.CancelAsync();
                });

            var (outcome, seconds) = (await work, clock.Elapsed.TotalSeconds);
            if (execution.CouldNotWrite)
                alarm.Raise(outcome.Reason!);
            meters.Ended(kind, outcome.Status, seconds);
            LogEnded(kind, run.Id, outcome.Status, seconds, outcome.Reason);
            while (!await Try(() => grain.Complete(lease, outcome, seconds)))
                await Task.Delay(Beat, cancel.Token);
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

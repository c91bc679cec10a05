using System.Collections.Concurrent;
using LOpInf.Grains;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace LOpInf.Silo;

/// <summary>Takes runs while its silo has room.</summary>
internal sealed partial class Worker(
    IGrainFactory grains,
    Resources resources,
    ILocalSiloDetails silo,
    CircuitBreaker breaker,
    Executor executor,
    ClusterCalls calls,
    ILogger<Worker> log
) : BackgroundService
{
    // Each time that there is no run to take, the worker waits a step longer before it asks again.
    private static readonly TimeSpan PauseStep = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan MaxPause = TimeSpan.FromMilliseconds(400);

    // A silo without room calls only to say that it lives.
    private static readonly TimeSpan FullPause = TimeSpan.FromSeconds(2);

    private readonly ConcurrentDictionary<Assignment, Task> busy = [];
    private readonly SemaphoreSlim freed = new(0);
    private int turn;

    private bool HasRoom => busy.Count < resources.Cores && !breaker.IsResting;

    private Capacity Capacity =>
        new(
            Hosting.NameOf(silo.Name, silo.SiloAddress),
            resources.Cores,
            busy.Count,
            resources.Bytes,
            busy.Keys.Sum(assignment => assignment.Run.Bytes)
        )
        {
            Trouble = breaker.Trouble,
            IsResting = breaker.IsResting,
        };

    /// <summary>Stops without a word to the cluster, which has given its runs to others. Trainings are still saved.</summary>
    public Task Abandon()
    {
        calls.Abandon();
        return StopAsync(CancellationToken.None);
    }

    public override void Dispose()
    {
        base.Dispose();
        freed.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        for (var pause = TimeSpan.Zero; !stoppingToken.IsCancellationRequested;)
        {
            var took = false;
            await calls.Try(async () => took = await TakeOne(stoppingToken), stoppingToken);
            pause = took ? TimeSpan.Zero : TimeSpan.FromTicks(Math.Min(MaxPause.Ticks, (pause + PauseStep).Ticks));
            Task waiting = freed.WaitAsync(HasRoom ? pause : FullPause, stoppingToken);
            await waiting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        await Task.WhenAll(busy.Values);
    }

    /// <summary>Sweeps take turns, so that a small one does not wait for a large one.</summary>
    private async Task<bool> TakeOne(CancellationToken stopping)
    {
        var agenda = await grains.Scheduler().Announce(Capacity);
        ConsultBreaker(agenda.SoundPeers);
        for (var tried = 0; tried < agenda.Sweeps.Length && HasRoom && !stopping.IsCancellationRequested; tried++)
        {
            Assignment? assignment = null;
            turn = (turn + 1) % agenda.Sweeps.Length;
            var sweep = grains.GetGrain<ISweepGrain>(agenda.Sweeps[turn]);
            await calls.Try(async () => assignment = await sweep.Take(Capacity, agenda.SoundPeers), stopping);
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
        await executor.Execute(assignment, stopping);
        busy.TryRemove(assignment, out _);
        freed.Release();
    }

    private void ConsultBreaker(int soundPeers)
    {
        var wasResting = breaker.IsResting;
        breaker.Decide(soundPeers, isBusy: !busy.IsEmpty);
        if (breaker.IsResting && !wasResting)
            LogResting(breaker.Trouble);
    }

    [LoggerMessage(LogLevel.Error, "This silo takes no runs for now. {Trouble}")]
    private partial void LogResting(string? trouble);
}

using LOpInf.Grains;

namespace LOpInf.Silo;

/// <summary>The sweeps of a folder in which no silo runs, read from their stored state. The folder stays free for a sweep to resume.</summary>
internal sealed class StoredSweeps(Store store) : ISweepView, IDisposable
{
    private readonly SqliteStorage storage = new(EmbeddedSilo.StateIn(store), new StorageAlarm());

    public Store Store => store;

    public Task<Overview> Overview() =>
        Task.FromResult(new Overview(storage.Read<SchedulerState>("scheduler", "0").Sweeps, [], store.Folder));

    public Task<SweepProgress> Progress(string sweep, Plan plan) =>
        Task.FromResult(
            new SweepProgress(
                [.. plan.Runs.Select(run => (byte)storage.StatusOf(run.Id))],
                0,
                0,
                storage.Read<SweepState>("sweep", sweep).Cancelled,
                []
            )
            {
                Paused = true,
            }
        );

    public Task<RunSummary> Summary(string run) => Task.FromResult(storage.Read<RunState>("run", run).Summary());

    public Task<Outcome?> Outcome(string run) => Task.FromResult(storage.Read<RunState>("run", run).Outcome);

    public void Dispose() => storage.Dispose();
}

using LOpInf.Grains;

namespace LOpInf.Silo;

/// <summary>What can be seen of sweeps, whether or not a silo runs them.</summary>
internal interface ISweepView
{
    Store Store { get; }

    Task<Overview> Overview();

    Task<SweepProgress> Progress(string sweep, Plan plan);

    Task<RunSummary> Summary(string run);

    Task<Outcome?> Outcome(string run);
}

/// <summary>Sweeps to watch and to steer: those of a cluster, or those of a folder.</summary>
internal interface ISweeps : IAsyncDisposable
{
    Task<ISweepView> View();

    /// <summary>Makes a call on a sweep's grains, starting a silo for it if there is none.</summary>
    Task Steer(string sweep, Func<IGrainFactory, Task> call);
}

/// <summary>Sweeps that a silo is serving.</summary>
internal sealed class LiveSweeps(IConnection connection) : ISweepView, ISweeps
{
    public Store Store => connection.Store;

    public Task<ISweepView> View() => Task.FromResult<ISweepView>(this);

    public Task Steer(string sweep, Func<IGrainFactory, Task> call) => connection.Tell(() => call(connection.Grains));

    public Task<Overview> Overview() => connection.Ask(connection.Grains.Scheduler().Overview);

    public Task<SweepProgress> Progress(string sweep, Plan plan) => connection.ProgressOf(sweep);

    public Task<RunSummary> Summary(string run) => connection.SummaryOf(run);

    public Task<Outcome?> Outcome(string run) => connection.OutcomeOf(run);

    public ValueTask DisposeAsync() => connection.DisposeAsync();
}

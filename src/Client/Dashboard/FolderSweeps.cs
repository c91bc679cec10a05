using LOpInf.Grains;
using LOpInf.Mechanics;
using LOpInf.Silo;

namespace LOpInf.Client;

/// <summary>The sweeps of a folder: through the silo of the command that runs there, or else from their stored state.</summary>
internal sealed class FolderSweeps : ISweeps
{
    // The call that a silo was started for comes within this time. Until then its sweep still looks finished.
    private static readonly TimeSpan StartDelay = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(500);

    private readonly SemaphoreSlim gate = new(1);
    private readonly CancellationTokenSource closing = new();
    private readonly string folder;
    private readonly Terminal terminal;
    private readonly StoredSweeps stored;
    private (SiloLocation Silo, LiveSweeps Sweeps)? attached;
    private Task hosting = Task.CompletedTask;

    public FolderSweeps(string folder, Terminal terminal)
    {
        this.folder = folder;
        this.terminal = terminal;
        stored = new StoredSweeps(
            Store.Find(EmbeddedSilo.StoreIn(folder))
                ?? throw new InputException(
                    $"{folder}: no sweep has run in this folder. Give the --out of lopinf sweep, or a cluster with --cluster."
                )
        );
    }

    public async Task<ISweepView> View() => await Live(null) ?? (ISweepView)stored;

    public async Task Steer(string sweep, Func<IGrainFactory, Task> call) => await (await Live(sweep))!.Steer(sweep, call);

    public async ValueTask DisposeAsync()
    {
        await closing.CancelAsync();
        await hosting;
        if (attached is var (_, sweeps))
            await sweeps.DisposeAsync();
        stored.Dispose();
        gate.Dispose();
        closing.Dispose();
    }

    /// <param name="toRun">A sweep for which to start a silo, if none runs.</param>
    private async Task<LiveSweeps?> Live(string? toRun)
    {
        await gate.WaitAsync();
        try
        {
            if (toRun is not null && SiloLocation.Of(stored.Store) is null)
            {
                await hosting;
                hosting = Host(await EmbeddedSilo.Start(folder, Resources.Of(null, null)), toRun);
            }
            var silo = SiloLocation.Of(stored.Store);
            if (attached is var (known, old) && known != silo)
            {
                attached = null;
                await old.DisposeAsync();
            }
            if (silo is not null)
                attached ??= (silo, new LiveSweeps(await EmbeddedClient.Connect(stored.Store, silo)));
            return attached?.Sweeps;
        }
        finally
        {
            gate.Release();
        }
    }

    /// <summary>Keeps a silo until it has nothing to do, writes the results as `lopinf sweep` would, and frees the folder.</summary>
    private async Task Host(EmbeddedSilo silo, string sweep)
    {
        await using var owned = silo;
        try
        {
            await Task.Delay(StartDelay, closing.Token);
            while (await silo.ProgressOf(sweep) is { Paused: false } progress && !progress.IsOver())
                await Task.Delay(PollInterval, closing.Token);
            await Task.Run(() => SweepFiles.Write(folder, silo.Store.Read<Plan>(sweep), silo, terminal.Note));
        }
        catch (Exception failure) when (failure is OperationCanceledException or RunException)
        {
            if (failure is RunException)
                terminal.Error(failure.Message);
        }
    }
}

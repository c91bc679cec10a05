namespace LOpInf.Grains;

/// <summary>The one list of a cluster's sweeps and silos.</summary>
internal interface ISchedulerGrain : IGrainWithIntegerKey
{
    Task List(Listing listing);

    /// <summary>Notes that a silo lives, and returns the sweeps that have work left.</summary>
    Task<string[]> Announce(Capacity capacity);

    Task<Overview> Overview();
}

/// <param name="Started">When it was first listed.</param>
internal sealed record Listing(string Sweep, string Study, DateTimeOffset Started, bool Open);

/// <param name="Store">Where one of the silos finds the shared folder.</param>
internal sealed record Overview(Listing[] Sweeps, Capacity[] Silos, string Store);

internal sealed record SchedulerState : VersionedState
{
    public Listing[] Sweeps { get; init; } = [];
}

[GrainType("scheduler")]
internal sealed class SchedulerGrain(
    [PersistentState("scheduler")] IPersistentState<SchedulerState> storage,
    Store store,
    TimeProvider clock
) : Versioned<SchedulerState>(storage), ISchedulerGrain
{
    private readonly Dictionary<string, (Capacity Capacity, DateTimeOffset Heard)> silos = [];

    public Task List(Listing listing)
    {
        var known = State.Sweeps.FirstOrDefault(other => other.Sweep == listing.Sweep);
        return known?.Open == listing.Open
            ? Task.CompletedTask
            : Save(
                State with
                {
                    Sweeps = [.. State.Sweeps.Where(other => other != known), (known ?? listing) with { Open = listing.Open }],
                }
            );
    }

    public Task<string[]> Announce(Capacity capacity)
    {
        silos[capacity.Silo] = (capacity, clock.GetUtcNow());
        return Task.FromResult<string[]>([.. State.Sweeps.Where(listing => listing.Open).Select(listing => listing.Sweep)]);
    }

    public Task<Overview> Overview()
    {
        foreach (var (name, silo) in silos)
            if (clock.GetUtcNow() - silo.Heard > RunGrain.LeaseTime)
                silos.Remove(name);
        return Task.FromResult(new Overview(State.Sweeps, [.. silos.Values.Select(silo => silo.Capacity)], store.Folder));
    }
}

internal static class GrainFactoryExtensions
{
    public static ISchedulerGrain Scheduler(this IGrainFactory grains) => grains.GetGrain<ISchedulerGrain>(0);

    public static async Task<Dictionary<string, Outcome>> OutcomesOf(this IGrainFactory grains, IEnumerable<string> runs)
    {
        Dictionary<string, Outcome> outcomes = [];
        foreach (var run in runs)
            outcomes[run] = await grains.GetGrain<IRunGrain>(run).Outcome()
                ?? new(Status.Cancelled, "It has not run.") { IsRetryable = true };
        return outcomes;
    }
}

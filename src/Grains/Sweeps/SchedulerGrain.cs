namespace LOpInf.Grains;

/// <summary>The one list of a cluster's sweeps and silos.</summary>
internal interface ISchedulerGrain : IGrainWithIntegerKey
{
    Task List(Listing listing);

    /// <summary>Notes that a silo lives.</summary>
    Task<Agenda> Announce(Capacity capacity);

    Task<Overview> Overview();
}

/// <param name="Started">When it was first listed.</param>
internal sealed record Listing(string Sweep, string Study, DateTimeOffset Started, bool Open);

/// <param name="Sweeps">Those that have work left.</param>
/// <param name="SoundPeers">How many other silos there are on which runs do not keep failing.</param>
internal sealed record Agenda(string[] Sweeps, int SoundPeers);

/// <param name="Store">Where one of the silos finds the shared folder.</param>
internal sealed record Overview(Listing[] Sweeps, Capacity[] Silos, string Store);

internal sealed record SchedulerState : VersionedState
{
    public Listing[] Sweeps { get; init; } = [];
}

[GrainType("scheduler")]
internal sealed class SchedulerGrain([PersistentState("scheduler")] IPersistentState<SchedulerState> storage, Store store)
    : Versioned<SchedulerState>(storage),
        ISchedulerGrain
{
    // Every silo calls several times a second, which is too often to go through all of them each time.
    private static readonly TimeSpan PruneInterval = TimeSpan.FromSeconds(1);

    private readonly Dictionary<string, (Capacity Capacity, TimeSpan Heard)> silos = [];
    private readonly HashSet<string> sound = [];
    private TimeSpan lastPruned;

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

    public Task<Agenda> Announce(Capacity capacity)
    {
        Prune();
        silos[capacity.Silo] = (capacity, AwakeTime.Now);
        sound.Remove(capacity.Silo);
        var peers = sound.Count;
        if (capacity.Trouble is null)
            sound.Add(capacity.Silo);
        var open = State.Sweeps.Where(listing => listing.Open).Where(HasPlan);
        return Task.FromResult(new Agenda([.. open.Select(listing => listing.Sweep)], peers));
    }

    public Task<Overview> Overview()
    {
        Prune();
        Capacity[] capacities = [.. silos.Values.Select(silo => silo.Capacity)];
        return Task.FromResult(new Overview([.. State.Sweeps.Where(HasPlan)], capacities, store.Folder));
    }

    /// <summary>A sweep whose plan is lost waits until its study is given again.</summary>
    private bool HasPlan(Listing listing) => store.Has(listing.Sweep);

    private void Prune()
    {
        if (AwakeTime.Since(lastPruned) < PruneInterval)
            return;
        lastPruned = AwakeTime.Now;
        foreach (var (name, silo) in silos)
        {
            if (lastPruned - silo.Heard <= RunGrain.LeaseTime)
                continue;
            silos.Remove(name);
            sound.Remove(name);
        }
    }
}

internal static class GrainFactoryExtensions
{
    public static ISchedulerGrain Scheduler(this IGrainFactory grains) => grains.GetGrain<ISchedulerGrain>(0);
}

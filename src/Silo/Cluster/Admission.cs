using LOpInf.Grains;
using LOpInf.Mechanics;
using StackExchange.Redis;

namespace LOpInf.Silo;

/// <summary>Decides whether a silo may join: it must have the cluster's version and store, unless it is the only one.</summary>
internal sealed class Admission(ClusterSettings cluster, string folder, IDatabase redis, Roster roster, Action<string> warn)
{
    // A silo that was admitted a moment ago shows in the membership table within this time.
    private static readonly TimeSpan NewcomerDelay = TimeSpan.FromSeconds(4);

    // Longer than a decision takes. A silo that is killed while it decides holds up the next for so long.
    private static readonly TimeSpan LockExpiry = 3 * NewcomerDelay;
    private static readonly TimeSpan LockPoll = TimeSpan.FromMilliseconds(50);

    private readonly string folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));

    /// <exception cref="InputException">It is refused.</exception>
    public async Task<(Store Store, ClusterIdentity Identity)> Admit(CancellationToken stopping)
    {
        var running = await RollCall(stopping);

        // Silos take turns, so that only the first of them makes the store, and none looks for it before it is there.
        RedisKey turn = $"{cluster.Name}/admission";
        RedisValue ticket = $"{Guid.NewGuid():N}";
        while (!await redis.LockTakeAsync(turn, ticket, LockExpiry))
            await Task.Delay(LockPoll, stopping);
        try
        {
            return await Decide(running, stopping);
        }
        finally
        {
            await redis.LockReleaseAsync(turn, ticket);
        }
    }

    /// <summary>
    /// Names a silo that runs. Where none does, those still listed are declared dead, since no member is left to do so and
    /// Orleans would wait for them.
    /// </summary>
    private async Task<string?> RollCall(CancellationToken stopping)
    {
        var listed = await roster.Listed();
        var areOfEarlierRelease = await ClusterIdentity.Read(redis, cluster.Name) is null;
        var running = areOfEarlierRelease ? await Roster.FindListening(listed) : await roster.AwaitHeartbeat(listed, stopping);
        foreach (var row in running is null ? listed : [])
            await roster.DeclareDead(row.SiloAddress);
        return running;
    }

    private async Task<(Store, ClusterIdentity)> Decide(string? running, CancellationToken stopping)
    {
        var known = await ClusterIdentity.Read(redis, cluster.Name);
        var found = Store.Find(folder);
        var hasVersion = known?.Version == ClusterIdentity.OwnVersion;
        var hasStore = known is not null && found?.Id == known.Store;
        if (hasVersion && hasStore)
            return (found!, known!);

        // A store that was made while the real one was not mounted gives way. Its silos notice, and leave.
        var bringsStoreBack = found?.Id is { } id && id == known?.UsedStore;
        var needsEmptyCluster = !hasVersion || !bringsStoreBack;
        if (needsEmptyCluster && known is not null)
            running ??= await roster.AwaitNewcomer(NewcomerDelay, stopping);
        if (needsEmptyCluster && running is not null)
            throw hasVersion ? WrongStore(known!, found, running) : WrongVersion(known, running);

        // Only at the store's own path can a missing store be one that is gone, and not a mistyped --store.
        var replacesUsedStore = known?.UsedStore is not null && !hasStore && !bringsStoreBack;
        if (replacesUsedStore && known!.Folder != folder)
            throw WrongStore(known, found, running);

        var store = Store.Open(folder);
        if (replacesUsedStore)
            warn(
                $"{folder} does not hold the store of cluster '{cluster.Name}', and no other silo runs. The cluster goes on "
                    + "with this folder, and runs again what the store held. If the store is only not mounted, mount it: it "
                    + "then takes over again."
            );
        var identity = new ClusterIdentity(known?.Epoch ?? $"{Guid.NewGuid():N}", ClusterIdentity.OwnVersion, store.Id!, folder);
        await identity.Write(redis, cluster.Name);
        return (store, identity);
    }

    private InputException WrongVersion(ClusterIdentity? known, string running) =>
        new(
            $"This silo does not join: it is lopinf {ClusterIdentity.OwnVersion}, but silo {running} of cluster "
                + $"'{cluster.Name}' runs {ClusterIdentity.VersionOf(known)}. Versions do not mix. Install the same one here, "
                + "or stop all silos before you upgrade."
        );

    private InputException WrongStore(ClusterIdentity known, Store? found, string? running)
    {
        var holds = found is null ? "no store" : "another store";
        var user = running is null ? "" : $", on which silo {running} works";
        return new(
            $"This silo does not join: {folder} holds {holds}, but cluster '{cluster.Name}' has the store {known.Store}, "
                + $"which was at {known.Folder}{user}. Mount the shared folder, or correct --store. For a new cluster, give "
                + "another --cluster-name."
        );
    }
}

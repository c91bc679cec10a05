using LOpInf.Grains;
using StackExchange.Redis;

namespace LOpInf.Silo;

/// <summary>Keeps a silo's row in the membership table fresh, and finds out when the silo is no longer a member.</summary>
/// <param name="admitted">The cluster as it was when the silo joined.</param>
internal sealed class Watchdog(
    string cluster,
    IDatabase redis,
    Roster roster,
    ClusterIdentity admitted,
    Store store,
    SiloAddress silo
)
{
    public const string DeclaredDead = "The cluster has declared this silo dead, since it was paused, overloaded or cut off.";

    private const string DataLost =
        "Redis has lost its data, so the runs that it knew of are done again. See that it has appendonly yes and a lasting "
            + "folder.";

    private int tableVersion;

    /// <summary>Ends with the cause once the silo must leave.</summary>
    public async Task<string> Watch(CancellationToken stopping)
    {
        for (; ; await Task.Delay(Roster.Heartbeat, stopping))
        {
            try
            {
                if (await Check() is { } cause)
                    return cause;
                await roster.Renew(silo);
            }
            catch (Exception)
            {
                // A connection that breaks can throw anything. Nothing is known until Redis is back, and waiting loses nothing.
            }
        }
    }

    private async Task<string?> Check()
    {
        var (row, version) = await roster.RowOf(silo);
        var identity = await ClusterIdentity.Read(redis, cluster);

        // A table that goes back in time was restored from an old copy.
        if (identity?.Epoch != admitted.Epoch || version < tableVersion)
            return DataLost;
        tableVersion = version;
        return row is null or { Status: SiloStatus.Dead } ? DeclaredDead
            : identity.Version != admitted.Version ? $"The cluster now runs {ClusterIdentity.VersionOf(identity)}."
            : identity.Store != admitted.Store ? $"The cluster's store is not the one in {store.Folder}."
            : !store.IsInPlace ? store.Absence
            : null;
    }
}

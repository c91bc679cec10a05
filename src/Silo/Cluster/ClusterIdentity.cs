using LOpInf.Grains;
using StackExchange.Redis;

namespace LOpInf.Silo;

/// <summary>What all members of a cluster must have in common. Redis keeps it beside the membership table.</summary>
/// <param name="Epoch">Drawn when the identity is first written, so another one shows that Redis has lost its data.</param>
/// <param name="Version">The <see cref="OwnVersion"/> of its silos.</param>
/// <param name="Store">The id of its store.</param>
/// <param name="Folder">Where the silo that brought that store found it.</param>
internal sealed record ClusterIdentity(string Epoch, string Version, string Store, string Folder)
{
    private const string UsedStoreField = "used_store";

    /// <summary>The release, and the hashes of the source that computes runs and that passes them around.</summary>
    public static string OwnVersion { get; } =
        $"{typeof(ClusterIdentity).Assembly.GetName().Version!.ToString(3)}"
        + $"-{Numerics.Version}-{Numerics.FingerprintOf(typeof(ClusterIdentity).Assembly)}";

    /// <summary>The id of the last store that a client has used. It outranks a store that has only stood in for it.</summary>
    public string? UsedStore { get; init; }

    /// <summary>Null where Redis has none: the cluster is new, has lost its data, or is of a release that kept none.</summary>
    public static async Task<ClusterIdentity?> Read(IDatabase redis, string cluster)
    {
        var fields = (await redis.HashGetAllAsync(KeyOf(cluster))).ToStringDictionary();
        return fields.TryGetValue("epoch", out var epoch)
            ? new(epoch, fields["version"], fields["store"], fields["folder"])
            {
                UsedStore = fields.GetValueOrDefault(UsedStoreField),
            }
            : null;
    }

    /// <summary>The version of a cluster, as a message gives it.</summary>
    public static string VersionOf(ClusterIdentity? identity) =>
        identity is null ? "an earlier version of lopinf" : $"lopinf {identity.Version}";

    public Task Write(IDatabase redis, string cluster) =>
        redis.HashSetAsync(
            KeyOf(cluster),
            [new("epoch", Epoch), new("version", Version), new("store", Store), new("folder", Folder)]
        );

    public Task MarkStoreAsUsed(IDatabase redis, string cluster) => redis.HashSetAsync(KeyOf(cluster), UsedStoreField, Store);

    private static RedisKey KeyOf(string cluster) => $"{cluster}/identity";
}

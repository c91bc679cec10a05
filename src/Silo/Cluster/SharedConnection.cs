using Orleans.Clustering.Redis;
using Orleans.Configuration;
using Orleans.Persistence;
using StackExchange.Redis;

namespace LOpInf.Silo;

/// <summary>Gives each of Orleans' Redis providers the process's one connection, which outlives them.</summary>
internal static class SharedConnection
{
    // The providers demand options although they do not use them.
    private static readonly ConfigurationOptions Unused = new();

    public static void Share(this RedisClusteringOptions options, IConnectionMultiplexer redis)
    {
        options.ConfigurationOptions = Unused;
        options.CreateMultiplexer = _ => Shared(redis);
    }

    public static void Share(this RedisReminderTableOptions options, IConnectionMultiplexer redis)
    {
        options.ConfigurationOptions = Unused;
        options.CreateMultiplexer = _ => Shared(redis);
    }

    public static void Share(this RedisStorageOptions options, IConnectionMultiplexer redis)
    {
        options.ConfigurationOptions = Unused;
        options.CreateMultiplexer = _ => Shared(redis);
    }

    private static Task<(IConnectionMultiplexer Multiplexer, bool IsShared)> Shared(IConnectionMultiplexer redis) =>
        Task.FromResult((redis, true));
}

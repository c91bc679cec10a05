using LOpInf.Grains;
using LOpInf.Mechanics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using StackExchange.Redis;

namespace LOpInf.Silo;

/// <summary>A client of a cluster. It does no work, so it may come and go.</summary>
internal sealed class ClusterClient(ClusterSettings cluster, ConnectionMultiplexer redis, IHost host) : IConnection
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(500);

    // Orleans' default of a minute would outlast the timeout where silos come and go.
    private static readonly TimeSpan GatewayRefresh = TimeSpan.FromSeconds(5);

    // A call through a silo that is cut off gets no answer. Several must fit into the usual patience.
    private static readonly TimeSpan CallTimeout = TimeSpan.FromSeconds(10);

    public IGrainFactory Grains { get; } = host.Services.GetRequiredService<IGrainFactory>();

    public Store Store { get; private set; } = null!;

    public static async Task<ClusterClient> Connect(ClusterSettings cluster, Action<string> warn)
    {
        cluster.RequireProtection(cluster.Redis.IsOnLoopback, $"Redis at {cluster.Redis}");
        var redis = await cluster.Redis.Connect(cluster.Timeout, warn);
        var client = new ClusterClient(cluster, redis, Build(cluster, redis));
        try
        {
            await client.Join();
            return client;
        }
        catch
        {
            await client.DisposeAsync();
            throw;
        }
    }

    public async Task<T> Ask<T>(Func<Task<T>> call)
    {
        for (var started = AwakeTime.Now; ; await Task.Delay(RetryPause))
        {
            try
            {
                // Grains go on answering from memory while Redis is away, but nothing can finish.
                if (await Identity() is { } identity)
                    RequireOwnVersion(identity);
                return await call();
            }
            catch (Exception failure) when (failure is not InputException)
            {
                if (AwakeTime.Since(started) > cluster.Timeout)
                    throw Unreachable(failure);
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        await host.StopAtOnce();
        await redis.DisposeAsync();
    }

    private static IHost Build(ClusterSettings cluster, ConnectionMultiplexer redis)
    {
        var started = AwakeTime.Now;
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.UseOrleansClient(client =>
        {
            client
                .Configure<ClusterOptions>(cluster.Identify)
                .Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = GatewayRefresh)
                .Configure<ClientMessagingOptions>(options => options.ResponseTimeout = CallTimeout)
                .UseRedisClustering(options => options.Share(redis))
                .UseConnectionRetryFilter(
                    async (_, cancellation) =>
                    {
                        await Task.Delay(RetryPause, cancellation);
                        return AwakeTime.Since(started) < cluster.Timeout;
                    }
                );
            if (cluster.Tls is { } tls)
                client.UseTls(tls.Configure);
        });
        builder.Services.AddContracts().AddSingleton<IHostLifetime, SignalFreeLifetime>();
        return builder.Build();
    }

    private async Task Join()
    {
        try
        {
            await host.StartAsync();
        }
        catch (Exception failure)
        {
            throw Unreachable(failure);
        }
        var identity = RequireOwnVersion(await Ask(Identity));
        var folder = cluster.Store ?? (await Ask(Grains.Scheduler().Overview)).Store;
        Store = Store.Find(folder)
            ?? throw new InputException(
                $"{folder}: the cluster's shared folder is not here. Mount it, and give its path with --store."
            );
        if (Store.Id != identity.Store)
            throw new InputException(
                $"{folder}: this is another store than that of cluster '{cluster.Name}', which a silo found at "
                    + $"{identity.Folder}. Mount the shared folder here and on the silos, and give its path with --store."
            );
        await this.Tell(() => identity.MarkStoreAsUsed(redis.GetDatabase(), cluster.Name));
    }

    private Task<ClusterIdentity?> Identity() => ClusterIdentity.Read(redis.GetDatabase(), cluster.Name);

    private ClusterIdentity RequireOwnVersion(ClusterIdentity? identity) =>
        identity?.Version == ClusterIdentity.OwnVersion
            ? identity
            : throw new InputException(
                $"This is lopinf {ClusterIdentity.OwnVersion}, but cluster '{cluster.Name}' runs "
                    + $"{ClusterIdentity.VersionOf(identity)}. Versions do not mix. Use the cluster's here, or stop its silos "
                    + "and start them with this one."
            );

    private RunException Unreachable(Exception failure) =>
        !redis.IsConnected ? cluster.Redis.Unreachable(failure)
        : Store is { IsInPlace: false } ? new($"{Store.Absence} Mount it, and run the same command again.")
        : new(
            $"No silo of cluster '{cluster.Name}' answers ({failure.GetBaseException().Message.TrimEnd('.')}). Either none runs, or they refuse this client: "
                + "start one with lopinf silo, or give a certificate from the cluster's authority. Nothing is lost: then run the same command again."
        );
}

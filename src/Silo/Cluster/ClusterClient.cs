using System.Diagnostics;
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

    public IGrainFactory Grains { get; } = host.Services.GetRequiredService<IGrainFactory>();

    public Store Store { get; private set; } = null!;

    public static async Task<ClusterClient> Connect(ClusterSettings cluster, Action<string> warn)
    {
        cluster.RequireProtection(cluster.Redis.IsOnLoopback, $"Redis at {cluster.Redis}");
        var redis = await cluster.Redis.Connect(cluster.Timeout, warn);
        var client = new ClusterClient(cluster, redis, Build(cluster, Stopwatch.StartNew()));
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
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(RetryPause))
        {
            try
            {
                // Grains go on answering from memory while Redis is away, but nothing can finish.
                await redis.GetDatabase().PingAsync();
                return await call();
            }
            catch (Exception failure) when (failure is not InputException)
            {
                if (clock.Elapsed > cluster.Timeout)
                    throw Unreachable(failure);
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        await host.StopAtOnce();
        await redis.DisposeAsync();
    }

    private static IHost Build(ClusterSettings cluster, Stopwatch clock)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.UseOrleansClient(client =>
        {
            client
                .Configure<ClusterOptions>(cluster.Identify)
                .Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = GatewayRefresh)
                .UseRedisClustering(options => options.ConfigurationOptions = cluster.Redis.Options)
                .UseConnectionRetryFilter(
                    async (_, cancellation) =>
                    {
                        await Task.Delay(RetryPause, cancellation);
                        return clock.Elapsed < cluster.Timeout;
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
        var folder = cluster.Store ?? (await Ask(Grains.Scheduler().Overview)).Store;
        Store = Store.IsAt(folder)
            ? Store.Open(folder)
            : throw new InputException(
                $"{folder}: the cluster's shared folder is not here. Mount it, and give its path with --store."
            );
    }

    private RunException Unreachable(Exception failure) =>
        !redis.IsConnected
            ? cluster.Redis.Unreachable()
            : new(
                $"No silo of cluster '{cluster.Name}' answers ({failure.GetBaseException().Message.TrimEnd('.')}). Either none runs, or they refuse this client: "
                    + "start one with lopinf silo, or give a certificate from the cluster's authority. Nothing is lost: then run the same command again."
            );
}

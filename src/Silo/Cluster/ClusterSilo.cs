using System.Net;
using LOpInf.Grains;
using LOpInf.Mechanics;
using StackExchange.Redis;

namespace LOpInf.Silo;

/// <summary>
/// A silo that joins a cluster, and works until it gets SIGTERM or SIGINT. If it loses its place, it joins again.
/// </summary>
internal sealed class ClusterSilo(
    SiloSettings settings,
    ConnectionMultiplexer redis,
    Roster roster,
    SiloHealth health,
    SiloLog log
)
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);

    private ClusterSettings Cluster => settings.Cluster;

    public static async Task Run(SiloSettings settings, SiloLog log)
    {
        var (cluster, wanted, _) = settings;
        cluster.RequireProtection(IPAddress.IsLoopback(wanted.Address), $"--address {wanted.Address}");
        if (cluster.Store is null)
            throw new InputException("A silo needs the folder that the cluster shares. Give it with --store.");

        // The other ports are chosen anew for each join.
        settings = settings with { Endpoints = wanted.WithHealthPort() };
        var healthEndpoint = new IPEndPoint(wanted.Address, settings.Endpoints.HealthPort);
        var health = new SiloHealth();
        await using var server = health.BuildServer(healthEndpoint, log.ForHost());
        var stopping = server.Lifetime.ApplicationStopping;
        await server.StartAsync();
        try
        {
            await using var redis = await cluster.Redis.Connect(cluster.Timeout, log.Warn, stopping);
            await using var roster = new Roster(cluster, redis);
            await new ClusterSilo(settings, redis, roster, health, log).Serve(stopping);
        }
        catch (Exception) when (stopping.IsCancellationRequested)
        {
            // Whatever a stop interrupts is no failure.
        }
    }

    private async Task Serve(CancellationToken stopping)
    {
        for (var isRejoining = false; ; isRejoining = true)
        {
            var (host, watchdog) = await JoinPatiently(isRejoining, stopping);
            var breaker = host.Breaker;
            health.Joined(() => WhyNotReady(breaker));
            log.Joined(settings);

            // The watchdog may be waiting for a Redis that is away, and a stop must not wait with it.
            using var watching = CancellationTokenSource.CreateLinkedTokenSource(stopping);
            var loss = await Task.WhenAny(watchdog.Watch(watching.Token).WaitAsync(stopping), host.Fatal);
            await watching.CancelAsync();
            if (stopping.IsCancellationRequested)
            {
                health.Leaves();
                await host.Leave();
                log.Left(Cluster.Name);
                return;
            }

            var cause = await loss;
            health.LostMembership(cause);
            log.Warn($"{cause} This silo leaves, and joins again.");
            await host.Abandon();
        }
    }

    private string? WhyNotReady(CircuitBreaker breaker) =>
        !redis.IsConnected ? $"Redis at {Cluster.Redis} does not answer."
        : breaker.IsResting ? $"It takes no runs for now. {breaker.Trouble}"
        : null;

    /// <summary>A new silo that is refused has been set up wrongly. One that was a member waits for the fault to pass.</summary>
    private async Task<(SiloHost, Watchdog)> JoinPatiently(bool isRejoining, CancellationToken stopping)
    {
        for (var started = AwakeTime.Now; ; await Task.Delay(RetryPause, stopping))
        {
            try
            {
                return await Join(stopping);
            }
            catch (Exception failure) when (failure is InputException or RunException)
            {
                if (!isRejoining || AwakeTime.Since(started) > Cluster.Timeout)
                    throw;
            }
            catch (Exception failure)
            {
                // All else comes from the link to Redis, for which a member waits without end.
                if (isRejoining)
                    started = AwakeTime.Now;
                else if (AwakeTime.Since(started) > Cluster.Timeout)
                    throw Cluster.Redis.Unreachable(failure);
            }
        }
    }

    private async Task<(SiloHost, Watchdog)> Join(CancellationToken stopping)
    {
        var database = redis.GetDatabase();
        var (store, identity) = await new Admission(Cluster, Cluster.Store!, database, roster, log.Warn).Admit(stopping);
        var host = new SiloHost(settings with { Endpoints = settings.Endpoints.WithSiloPorts() }, redis, store, log);
        try
        {
            await host.Start(stopping);
            return (host, new Watchdog(Cluster.Name, database, roster, identity, store, host.Address));
        }
        catch (Exception failure)
        {
            await host.Abandon();
            throw new RunException(
                $"The silo could not join the cluster ({failure.GetBaseException().Message.TrimEnd('.')}). "
                    + "Check its ports and its certificates, and that the silos can reach each other's --address."
            );
        }
    }
}

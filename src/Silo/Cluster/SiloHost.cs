using LOpInf.Grains;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using StackExchange.Redis;

namespace LOpInf.Silo;

/// <summary>
/// One Orleans silo of a cluster. Once it is declared dead it cannot come back, but its process can start another.
/// </summary>
internal sealed class SiloHost : IFatalErrorHandler
{
    // Orleans counts a silo's vote as due until the silo has missed so many of these, and 90 s by default. Until then the
    // last of three silos cannot declare the other two dead. The table must be read more often than that.
    private const int MaxMissedUpdates = 4;
    private static readonly TimeSpan UpdateInterval = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan TableRefresh = TimeSpan.FromSeconds(10);

    // A silo is voted dead after three probes, and after it has sent nothing for three of the longest. With Orleans' 20 s,
    // one that is cut off would hold up all calls for a minute. One that is wrongly taken for dead joins again.
    private static readonly TimeSpan ProbeTimeout = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan MaxProbeTimeout = TimeSpan.FromSeconds(5);

    // Joining may have to wait until dead silos are voted out, however little --patience is.
    private static readonly TimeSpan MinJoinTime = TimeSpan.FromSeconds(60);

    // For runs to stop and save their state. With the next, it is the 30 s that hosts allow between SIGTERM and SIGKILL.
    private static readonly TimeSpan WorkerTimeout = TimeSpan.FromSeconds(20);

    // Orleans would try for minutes to tell a Redis that is away.
    private static readonly TimeSpan LeaveTimeout = TimeSpan.FromSeconds(10);

    private readonly TaskCompletionSource<string> fatal = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ThrottledLoggers loggers;
    private readonly IHost host;

    public SiloHost(SiloSettings settings, IConnectionMultiplexer redis, Store store, SiloLog log)
    {
        loggers = log.ForHost();
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.UseOrleans(silo => Configure(silo, settings, redis));
        builder
            .Services.AddSingleton<ILoggerFactory>(loggers)
            .AddSingleton<IFatalErrorHandler>(this)
            .AddSingleton<IHostLifetime, SignalFreeLifetime>()
            .AddWorker(store, settings.Resources, new StorageAlarm(), resumes: true);
        host = builder.Build();
    }

    public SiloAddress Address => host.Services.GetRequiredService<ILocalSiloDetails>().SiloAddress;

    public CircuitBreaker Breaker => host.Services.GetRequiredService<CircuitBreaker>();

    /// <summary>Ends with the cause where Orleans would abort the process.</summary>
    public Task<string> Fatal => fatal.Task;

    public Task Start(CancellationToken stopping) => host.StartAsync(stopping);

    /// <summary>Hands the runs back, and takes leave of the cluster.</summary>
    public async Task Leave()
    {
        using var timeout = new CancellationTokenSource(WorkerTimeout);
        await host.Worker().StopAsync(timeout.Token);
        await Stop(host.StopAsync(timeout.Token));
    }

    /// <summary>Stops a silo that is no member, or that never became one.</summary>
    public async Task Abandon()
    {
        loggers.Mute();
        await host.Worker().Abandon().WaitAsync(WorkerTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Stop(host.StopAsync(new CancellationToken(canceled: true)));
    }

    bool IFatalErrorHandler.IsUnexpected(Exception exception) => true;

    void IFatalErrorHandler.OnFatalException(object? sender, string? context, Exception? exception) =>
        fatal.TrySetResult(exception is null ? Watchdog.DeclaredDead : $"Orleans failed in {context}: {exception.Message}");

    private static void Configure(ISiloBuilder silo, SiloSettings settings, IConnectionMultiplexer redis)
    {
        var cluster = settings.Cluster;
        var endpoints = settings.Endpoints;
        silo.Configure<ClusterOptions>(cluster.Identify)
            .Configure<SiloOptions>(options => options.SiloName = Environment.MachineName)
            .Configure<ClusterMembershipOptions>(options =>
            {
                options.IAmAliveTablePublishTimeout = UpdateInterval;
                options.NumMissedTableIAmAliveLimit = MaxMissedUpdates;
                options.ProbeTimeout = ProbeTimeout;
                options.MaxProbeTimeout = MaxProbeTimeout;
                options.TableRefreshTimeout = TableRefresh;
                options.MaxJoinAttemptTime = cluster.Timeout > MinJoinTime ? cluster.Timeout : MinJoinTime;
            })
            .ConfigureEndpoints(endpoints.Address, endpoints.Port, endpoints.GatewayPort)
            .UseRedisClustering(options => options.Share(redis))
            .UseRedisReminderService(options => options.Share(redis))
            .AddRedisGrainStorageAsDefault(options =>
            {
                options.Share(redis);
                options.GrainStorageSerializer = Hosting.StateSerializer;
            });
        if (cluster.Tls is { } tls)
            silo.UseTls(tls.Configure);
    }

    private async Task Stop(Task stopping)
    {
        await stopping.WaitAsync(LeaveTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        loggers.Mute();
        await Task.Run(host.Dispose).WaitAsync(LeaveTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}

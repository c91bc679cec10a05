using System.Net;
using System.Net.Sockets;
using LOpInf.Grains;
using LOpInf.Mechanics;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry.Metrics;
using Orleans.Configuration;

namespace LOpInf.Silo;

/// <summary>Where a silo listens. A port of zero is any free one.</summary>
internal sealed record SiloEndpoints(IPAddress Address, int Port, int GatewayPort, int HealthPort);

/// <summary>A silo that joins a cluster, and works until it gets SIGTERM or SIGINT.</summary>
internal static partial class ClusterSilo
{
    public static async Task Run(ClusterSettings cluster, SiloEndpoints endpoints, Resources resources)
    {
        cluster.RequireProtection(IPAddress.IsLoopback(endpoints.Address), $"--address {endpoints.Address}");
        var store = Store.Open(
            cluster.Store ?? throw new InputException("A silo needs the folder that the cluster shares. Give it with --store.")
        );
        endpoints = Resolved(endpoints);
        await using var app = Build(cluster, endpoints, store, resources);
        await using var redis = await cluster.Redis.Connect(cluster.Timeout, warning => LogWarning(app.Logger, warning));

        var membership = app.Services.GetRequiredService<ISiloStatusOracle>();
        app.MapGet("/healthz", () =>
            membership.CurrentStatus == SiloStatus.Dead ? Results.Text("dead", statusCode: 503) : Results.Text("alive")
        );
        app.MapGet("/readyz", () =>
            membership.CurrentStatus == SiloStatus.Active
            && redis.IsConnected
            && Store.IsAt(store.Folder)
            && !app.Lifetime.ApplicationStopping.IsCancellationRequested
                ? Results.Text("ready")
                : Results.Text("not ready", statusCode: 503)
        );
        app.MapPrometheusScrapingEndpoint();
        try
        {
            await app.StartAsync();
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            throw new RunException(
                $"The silo could not join the cluster ({failure.GetBaseException().Message.TrimEnd('.')}). Check its ports and its certificates."
            );
        }
        catch (OperationCanceledException)
        {
            return;
        }
        LogJoined(app.Logger, cluster.Name, cluster.Redis, resources.Cores, endpoints.HealthPort);
        await app.WaitForShutdownAsync();
    }

    private static SiloEndpoints Resolved(SiloEndpoints wanted)
    {
        try
        {
            var free = Hosting.FreePorts(wanted.Address, 3);
            int Or(int port, int place) => port > 0 ? port : free[place];
            return new(wanted.Address, Or(wanted.Port, 0), Or(wanted.GatewayPort, 1), Or(wanted.HealthPort, 2));
        }
        catch (SocketException)
        {
            throw new InputException($"--address is {wanted.Address}, but must be an address of this machine.");
        }
    }

    private static WebApplication Build(ClusterSettings cluster, SiloEndpoints endpoints, Store store, Resources resources)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(server => server.Listen(endpoints.Address, endpoints.HealthPort));
        builder
            .Logging.AddFilter("", LogLevel.Warning)
            .AddFilter("LOpInf", LogLevel.Information)
            .AddFilter(Hosting.Service, LogLevel.Information)
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .AddJsonConsole(json =>
            {
                json.UseUtcTimestamp = true;
                json.TimestampFormat = "O";
            });
        builder.UseOrleans(silo =>
        {
            silo.Configure<ClusterOptions>(cluster.Identify)
                .Configure<SiloOptions>(options => options.SiloName = Environment.MachineName)
                .ConfigureEndpoints(endpoints.Address, endpoints.Port, endpoints.GatewayPort)
                .UseRedisClustering(options => options.ConfigurationOptions = cluster.Redis.Options)
                .UseRedisReminderService(options => options.ConfigurationOptions = cluster.Redis.Options)
                .AddRedisGrainStorageAsDefault(options =>
                {
                    options.ConfigurationOptions = cluster.Redis.Options;
                    options.GrainStorageSerializer = Hosting.StateSerializer;
                });
            if (cluster.Tls is { } tls)
                silo.UseTls(tls.Configure);
        });
        builder
            .Services.AddRoutingCore()
            .AddWorker(store, resources, new StorageAlarm(), resumes: true)
            .AddOpenTelemetry()
            .WithMetrics(metrics =>
            {
                metrics.AddMeter(Meters.Name, "Microsoft.Orleans", "System.Runtime").AddPrometheusExporter();
                if (Environment.GetEnvironmentVariable("OTEL_EXPORTER_OTLP_ENDPOINT") is [_, ..])
                    metrics.AddOtlpExporter();
            });
        builder.Configuration.AddEnvironmentVariables();
        return builder.Build();
    }

    [LoggerMessage(
        LogLevel.Information,
        "Joined cluster {Cluster} at {Redis} with {Cores} core(s). Health and metrics are on port {HealthPort}."
    )]
    private static partial void LogJoined(ILogger log, string cluster, Redis redis, int cores, int healthPort);

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private static partial void LogWarning(ILogger log, string warning);
}

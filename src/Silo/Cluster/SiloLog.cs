using Microsoft.Extensions.Logging;

namespace LOpInf.Silo;

/// <summary>A silo's log: a line of JSON on standard error for each event.</summary>
internal sealed partial class SiloLog : IDisposable
{
    private readonly ILoggerFactory factory = LoggerFactory.Create(logging =>
        logging
            .AddFilter("", LogLevel.Warning)
            .AddFilter(Hosting.Service, LogLevel.Information)
            // At every start, these two advise server GC and report a stall that has not happened.
            .AddFilter("Orleans.Runtime.Silo", LogLevel.Error)
            .AddFilter("Orleans.Runtime.Watchdog", LogLevel.Error)
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .AddJsonConsole(json =>
            {
                json.UseUtcTimestamp = true;
                json.TimestampFormat = "O";
            })
    );

    // The generated methods write here.
    private readonly ILogger log;

    public SiloLog() => log = factory.CreateLogger(Hosting.Service);

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    public partial void Warn(string warning);

    public void Joined(SiloSettings silo) =>
        LogJoined(
            silo.Cluster.Name,
            silo.Cluster.Redis,
            silo.Resources.Cores,
            Kernels.SimdBackend.WidestLanes,
            ClusterIdentity.OwnVersion,
            silo.Endpoints.HealthPort
        );

    [LoggerMessage(LogLevel.Information, "Left cluster {Cluster}.")]
    public partial void Left(string cluster);

    /// <summary>For a host, whose parts repeat themselves many times a second while a silo or Redis is away.</summary>
    public ThrottledLoggers ForHost() => new(factory);

    public void Dispose() => factory.Dispose();

    [LoggerMessage(
        LogLevel.Information,
        "Joined cluster {Cluster} at {Redis} with {Cores} core(s) of {Lanes} lanes, as lopinf {Version}. "
            + "Health and metrics are on port {HealthPort}."
    )]
    private partial void LogJoined(string cluster, Redis redis, int cores, int lanes, string version, int healthPort);
}

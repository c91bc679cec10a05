using System.Collections.Concurrent;
using LOpInf.Grains;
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

    [LoggerMessage(
        LogLevel.Information,
        "Joined cluster {Cluster} at {Redis} with {Cores} core(s) of {Lanes} lanes, as lopinf {Version}. Health and metrics are on port {HealthPort}."
    )]
    public partial void Joined(string cluster, Redis redis, int cores, int lanes, string version, int healthPort);

    [LoggerMessage(LogLevel.Information, "Left cluster {Cluster}.")]
    public partial void Left(string cluster);

    /// <summary>For a host, whose parts repeat themselves many times a second while a silo or Redis is away.</summary>
    public ThrottledLoggers ForHost() => new(factory);

    public void Dispose() => factory.Dispose();
}

/// <summary>Passes on each kind of warning or error only now and then.</summary>
internal sealed class ThrottledLoggers(ILoggerFactory factory) : ILoggerFactory
{
    // Often enough to see that a fault lasts.
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(30);

    private readonly ConcurrentDictionary<(string Category, int Event), TimeSpan> lastPassed = [];
    private volatile bool isMuted;

    /// <summary>For a host that is given up. All that it could still say is that it is cut off.</summary>
    public void Mute() => isMuted = true;

    public ILogger CreateLogger(string categoryName) => new Logger(this, categoryName, factory.CreateLogger(categoryName));

    public void AddProvider(ILoggerProvider provider) => factory.AddProvider(provider);

    public void Dispose() => Mute();

    private bool Passes(string category, LogLevel level, EventId id)
    {
        if (level < LogLevel.Warning)
            return true;
        var now = AwakeTime.Now;
        if (isMuted || (lastPassed.TryGetValue((category, id.Id), out var last) && now - last < Interval))
            return false;
        lastPassed[(category, id.Id)] = now;
        return true;
    }

    private sealed class Logger(ThrottledLoggers owner, string category, ILogger inner) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state) where TState : notnull => inner.BeginScope(state);

        public bool IsEnabled(LogLevel logLevel) => inner.IsEnabled(logLevel);

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        )
        {
            if (owner.Passes(category, logLevel, eventId))
                inner.Log(logLevel, eventId, state, exception, formatter);
        }
    }
}

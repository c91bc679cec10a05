using System.Collections.Concurrent;
using LOpInf.Grains;
using Microsoft.Extensions.Logging;

namespace LOpInf.Silo;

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

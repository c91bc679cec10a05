using System.Diagnostics;

namespace LOpInf.Grains;

/// <summary>
/// Time that stands still while this process is paused or its machine sleeps. Nobody can be blamed for silence then.
/// </summary>
internal static class AwakeTime
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(500);

    // The clock is read at every tick, so a much longer gap between two readings is a pause.
    private static readonly TimeSpan LongestGap = 4 * Tick;

    private static readonly Lock Gate = new();
    private static long lastReading = Stopwatch.GetTimestamp();
    private static TimeSpan total;
    private static Timer? ticker;

    /// <summary>Since the first reading.</summary>
    public static TimeSpan Now
    {
        get
        {
            lock (Gate)
            {
                ticker ??= new Timer(_ => _ = Now, null, Tick, Tick);
                var reading = Stopwatch.GetTimestamp();
                var gap = Stopwatch.GetElapsedTime(lastReading, reading);
                lastReading = reading;
                total += gap < LongestGap ? gap : LongestGap;
                return total;
            }
        }
    }

    public static TimeSpan Since(TimeSpan moment) => Now - moment;
}

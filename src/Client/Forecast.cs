namespace LOpInf.Client;

/// <summary>The time that some work has left, from its pace so far. There is none while that pace is not steady.</summary>
internal sealed class Forecast
{
    // The recent pace is that of this last part of the time, or of as long as is said to be left if that is less. So work that
    // stalls has its forecast withdrawn by the time that it should have ended.
    private const double RecentPart = 1 / 3.0;

    // It may differ from the whole pace by this factor.
    private const double MaxPaceRatio = 1.5;

    private readonly List<(double Seconds, double Done)> history = [(0, 0)];

    /// <param name="done">From 0 to 1.</param>
    /// <returns>In seconds.</returns>
    public double? Left(double seconds, double done)
    {
        history.Add((seconds, done));
        var pace = done / seconds;
        var left = (1 - done) / pace;
        var since = seconds - Math.Min(RecentPart * seconds, left);
        var before = history[Math.Max(0, history.FindLastIndex(history.Count - 2, then => then.Seconds <= since))];
        var recent = (done - before.Done) / (seconds - before.Seconds);
        return done is > 0 and < 1 && recent * MaxPaceRatio > pace && recent < MaxPaceRatio * pace ? left : null;
    }
}

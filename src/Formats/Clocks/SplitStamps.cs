namespace LOpInf.Formats;

/// <summary>A time in two columns: whole units, and what has passed since, as in "secs" and "nsecs".</summary>
internal static class SplitStamps
{
    /// <summary>The two as one clock, in seconds since the first whole unit. Null unless they are such a pair.</summary>
    public static Clock? Joined(Clock whole, Clock part)
    {
        var isCoarse = whole.Spacing is { IsWhole: true, Falls: 0, Ties: > 0, MinRise: 1 };
        if (!isCoarse || part.Spacing.Falls == 0 || TimeUnit.Named(ClockScale.SpellingOf(part)) is not { } fine)
            return null;
        var tick = 1 / (TimeUnit.Named(ClockScale.SpellingOf(whole)) ?? TimeUnit.Second).PerSecond;
        if (!part.Stamps.All(stamp => stamp >= 0 && stamp / fine.PerSecond < tick))
            return null;

        double Seconds(double ticks, double rest) => (ticks - whole.Stamps[0]) * tick + rest / fine.PerSecond;
        var joined = new Clock([.. whole.Stamps.Zip(part.Stamps, Seconds)], whole.Name, TimeUnit.Second.Symbol);
        return joined.Spacing.Falls == 0 ? joined : null;
    }
}

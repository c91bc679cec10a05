namespace LOpInf.Formats;

/// <summary>A time in two columns: whole seconds, and the part of a second since then, as in "secs" and "nsecs".</summary>
internal static class SplitStamps
{
    /// <summary>The two as one clock, in seconds since the first whole one. Null unless they are such a pair.</summary>
    public static Clock? Joined(Clock whole, Clock part)
    {
        var isCoarse = whole.Spacing is { IsWhole: true, Falls: 0, Ties: > 0, MinRise: 1 };
        if (!isCoarse || part.Spacing.Falls == 0 || TimeUnit.Named(ClockScale.SpellingOf(part)) is not { } unit)
            return null;
        if (!part.Stamps.All(stamp => stamp >= 0 && stamp < unit.PerSecond))
            return null;

        double[] stamps =
        [
            .. whole.Stamps.Zip(part.Stamps, (seconds, rest) => seconds - whole.Stamps[0] + rest / unit.PerSecond),
        ];
        var joined = new Clock(stamps, whole.Name, TimeUnit.Second.Symbol);
        return joined.Spacing.Falls == 0 ? joined : null;
    }
}

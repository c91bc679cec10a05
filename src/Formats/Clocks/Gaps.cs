namespace LOpInf.Formats;

/// <summary>
/// Finds the samples that are missing from evenly sampled rows. A stamp may be late, rounded or shared with its
/// neighbours, and the clock then catches up. After a gap it stays ahead of the rows for good.
/// </summary>
internal static class Gaps
{
    // In steps: a longer rise is looked into, and a lasting lead beyond the second number is a gap.
    private const double MinRise = 1.25;
    private const double MinLead = 0.25;

    // Rows that are less than this part of a step apart arrived in one burst.
    private const double BurstRise = 0.25;

    // The rows on each side of a rise that are compared. The upper limit bounds the work.
    private const int MinWindow = 8;
    private const int MaxWindow = 1 << 14;

    /// <summary>A step that is given may differ by this part from what the stamps show, and still be the same step.</summary>
    public const double StepTolerance = 0.05;

    // Where gaps follow more than this part of the rows, the steps vary, as those of an adaptive solver do.
    private const double MaxShareOfGaps = 0.2;

    /// <summary>The step in the stamps' own unit. Zero where they never rise.</summary>
    /// <param name="expected">What it should be, where the unit is known.</param>
    public static double StepOf(double[] stamps, bool isCounter, double? expected)
    {
        var spacing = Spacing.Of(stamps);
        if (isCounter && spacing.Ties == 0)
            return spacing.MinRise;

        // Gaps lengthen the mean step, and rounding and bursts move the median one. The true one lies between them.
        var mean = (stamps[^1] - stamps[0]) / (stamps.Length - 1);
        var lowest = (1 - StepTolerance) * Math.Min(mean, spacing.Step);
        var highest = (1 + StepTolerance) * Math.Max(mean, spacing.Step);
        return expected >= lowest && expected <= highest ? expected.Value : spacing.Step;
    }

    /// <summary>For each row, the number of steps since the first.</summary>
    public static double[] Slots(double[] stamps, double step)
    {
        var window = WindowOf(stamps, step);
        var slots = new double[stamps.Length];
        double Lead(int row, double slot) => (stamps[row] - stamps[0]) / step - slot;

        for (var row = 1; row < stamps.Length; row++)
        {
            slots[row] = slots[row - 1] + 1;

            // In the last burst the clock has had no time to catch up.
            var isLastBurst = window > MinWindow && row + window / 2 > stamps.Length;
            if (!(step > 0) || stamps[row] - stamps[row - 1] < MinRise * step || isLastBurst)
                continue;

            var leastNeeded = Lead(row - 1, slots[row - 1]) + MinLead;
            var leastAfter = double.MaxValue;
            for (var later = row; later < Math.Min(stamps.Length, row + window) && leastAfter > leastNeeded; later++)
                leastAfter = Math.Min(leastAfter, Lead(later, slots[row] + later - row));
            var leastBefore = double.MaxValue;
            for (var earlier = row - 1; earlier >= Math.Max(0, row - window) && leastAfter > leastNeeded; earlier--)
            {
                leastBefore = Math.Min(leastBefore, Lead(earlier, slots[earlier]));
                leastNeeded = Math.Max(leastNeeded, Lead(earlier, slots[earlier]) + MinLead);
            }
            if (leastAfter > leastNeeded)
                slots[row] += Math.Round(leastAfter - leastBefore);
        }
        return slots;
    }

    /// <summary>Whether the stamps keep to their slots, but for what jitter and bursts explain.</summary>
    public static bool Explain(double[] slots, double[] stamps)
    {
        var step = (stamps[^1] - stamps[0]) / slots[^1];
        var allowed = WindowOf(stamps, step) * step;
        var gaps = 0;
        for (var row = 1; row < stamps.Length; row++)
        {
            if (Math.Abs(stamps[row] - stamps[0] - slots[row] * step) > allowed)
                return false;
            gaps += slots[row] > slots[row - 1] + 1 ? 1 : 0;
        }
        return gaps <= MaxShareOfGaps * stamps.Length + 1;
    }

    /// <summary>Twice the longest burst, so that a window always holds a whole one.</summary>
    private static int WindowOf(double[] stamps, double step)
    {
        double RiseTo(int row) => row > 0 && row < stamps.Length ? stamps[row] - stamps[row - 1] : 0;
        var longest = 1;
        var first = 0;
        for (var end = 1; end <= stamps.Length; end++)
        {
            if (end < stamps.Length && RiseTo(end) <= BurstRise * step)
                continue;

            // The rows of a burst were waited for. Without such a pause, they were truly taken faster.
            var pause = Math.Max(RiseTo(first), RiseTo(end));
            if (2 * pause >= (end - first - 1) * step)
                longest = Math.Max(longest, end - first);
            first = end;
        }
        return (int)Math.Clamp(2L * longest, MinWindow, MaxWindow);
    }
}

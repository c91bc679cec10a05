namespace LOpInf.Formats;

/// <summary>
/// Finds where steps may meet in a .dat file without step headings, as CalculiX 2.20 writes it. A cut too many does no
/// harm, since dynamic parts are joined again.
/// </summary>
internal static class StepBoundaries
{
    /// <summary>Within a step, CalculiX lets an increment grow by half at most.</summary>
    private const double MaxGrowth = 1.6;

    /// <summary>With fewer increments, a part of a swing can pass for the straight course of a static step.</summary>
    private const int MinIncrementsOfRamp = 8;

    /// <summary>A release bends the course this many times as sharply as anything in the ramp before it.</summary>
    private const double MinKink = 20;

    /// <summary>The increments of each step, which is numbered from 1.</summary>
    public static List<List<Increment>> Guess(List<Increment> increments) =>
        [
            .. increments
                .ByStep()
                .SelectMany(AtChangesOfIncrement)
                .SelectMany(AtEndsOfRamps)
                .Select((step, k) => step.ConvertAll(increment => increment with { Step = k + 1 })),
        ];

    private static List<List<Increment>> AtChangesOfIncrement(List<Increment> run)
    {
        List<List<Increment>> steps = [[.. run.Take(2)]];
        for (var k = 2; k < run.Count; k++)
        {
            var earlier = run[k - 1].Time - run[k - 2].Time;
            var later = run[k].Time - run[k - 1].Time;
            var rounding = 3 * StepMotion.LastDigit * Math.Abs(run[k].Time);
            if (Math.Max(earlier, later) > MaxGrowth * Math.Min(earlier, later) + rounding)
                steps.Add([]);
            steps[^1].Add(run[k]);
        }
        return steps;
    }

    /// <summary>A static step before or after the motion may have the same increments.</summary>
    private static List<List<Increment>> AtEndsOfRamps(List<Increment> run)
    {
        var (times, values) = StepMotion.LargestCoordinate(run);
        var opening = RampLength(times, values);
        var closing = RampLength([.. Enumerable.Reverse(times)], [.. Enumerable.Reverse(values)]);
        bool Begins(int sample, Increment before, Increment after) =>
            sample < times.Length && before.Time < times[sample] && after.Time >= times[sample];
        return run.Split((before, after) => Begins(opening, before, after) || Begins(times.Length - closing, before, after));
    }

    /// <summary>How many samples go nearly straight before a kink. Zero where there is no such kink.</summary>
    private static int RampLength(double[] times, double[] values)
    {
        var sharpest = StepMotion.LastDigit * values.Max(Math.Abs);
        for (var k = 2; k < values.Length; k++)
        {
            var stretch = (times[k] - times[k - 1]) / (times[k - 1] - times[k - 2]);
            var bend = Math.Abs(values[k] - values[k - 1] - stretch * (values[k - 1] - values[k - 2]));
            if (k >= MinIncrementsOfRamp && bend > MinKink * sharpest)
                return k;
            sharpest = Math.Max(sharpest, bend);
        }
        return 0;
    }
}

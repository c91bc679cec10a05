namespace LOpInf.Formats;

/// <summary>
/// Gives the segments of one channel their times. Delta_X is rounded in print, so the step is taken from the starts of
/// segments that follow on.
/// </summary>
internal sealed class LabViewClock(List<LabViewSegment> segments, Action<string> note)
{
    /// <summary>A relative error of the step, and so of all frequencies, that is not worth a warning.</summary>
    private const double HarmlessError = 1e-4;

    /// <summary>Below this, a step that makes a whole rate is believed. Above it, 50000 Hz prints as 51200 Hz does.</summary>
    private const double MaxErrorOfWholeRate = 0.01;

    /// <summary>The relative difference that arithmetic alone may make.</summary>
    private const double Noise = 1e-9;

    /// <summary>One trace for each trial. A later segment goes on after a gap, and any other starts a trial.</summary>
    public IEnumerable<Trace> Traces()
    {
        List<(LabViewSegment First, List<double> Times, List<double> Values)> trials = [];
        foreach (var (run, step) in Runs())
        {
            var times = TimesOf(run, step);
            if (trials.Count == 0 || !(trials[^1].Times[^1] < times[0]))
                trials.Add((run[0], [], []));
            trials[^1].Times.AddRange(times);
            trials[^1].Values.AddRange(run.SelectMany(segment => segment.Values));
        }
        return trials.Select(trial => new Trace(
            trial.First.Channel,
            new([.. trial.Times], "time", trial.First.TimeUnit),
            [.. trial.Values]
        ));
    }

    private static bool IsWhole(double value, double error) => Math.Abs(value - Math.Round(value)) <= error;

    private static bool MakesWholeRate(Rounded step) => IsWhole(1 / step.Value, (step.Error / step.Value + Noise) / step.Value);

    private static bool MakesWholeRate(double step) => MakesWholeRate(new Rounded(step, 0));

    /// <summary>The step with which the next segment would follow on, unless that cannot have been printed as Delta_X.</summary>
    private static Rounded? StepBetween(LabViewSegment segment, LabViewSegment next)
    {
        var printed = segment.Step;
        if (next.Step != printed || (segment.HasTimes && !(next.Start == segment.Start && IsEven(segment))))
            return null;
        var advance = segment.AdvanceTo(next);
        var count = segment.Values.Length;
        var step = new Rounded(advance.Value / count, advance.Error / count);
        var excess = step.Value - printed.Value;
        if (!(step.Value > 0 && Math.Abs(excess) <= printed.Error + step.Error))
            return null;

        // A few samples lost after a long segment would otherwise pass for a slightly longer step.
        var lostSamples =
            excess > step.Error
            && MakesWholeRate(printed.Value)
            && !MakesWholeRate(step)
            && IsWhole(advance.Value / printed.Value, advance.Error / printed.Value);
        return lostSamples ? null : step;
    }

    private static bool IsEven(LabViewSegment segment) => segment.Times.Length < 3 || Spacing.IsEven(segment.Times);

    private static double[] TimesOf(List<LabViewSegment> run, double step)
    {
        var first = run[0];
        return run.Count == 1
            ? [.. first.Times.Select((time, k) => double.IsNaN(time) ? first.Origin.Value + k * step : time)]
            : [.. Enumerable.Range(0, run.Sum(segment => segment.Values.Length)).Select(k => first.Start + k * step)];
    }

    /// <summary>The segments that follow on without a gap, with their step.</summary>
    private IEnumerable<(List<LabViewSegment> Run, double Step)> Runs()
    {
        Rounded?[] between = [.. segments.Zip(segments.Skip(1), StepBetween)];

        // A gap can only lengthen the step that a pair implies, so the shortest is the true one.
        var longest = segments
            .Zip(between)
            .GroupBy(pair => pair.First.Step, pair => pair.Second)
            .ToDictionary(steps => steps.Key, steps => steps.Min(step => step?.Value + step?.Error));
        List<List<LabViewSegment>> runs = [[segments[0]]];
        foreach (var (step, next) in between.Zip(segments.Skip(1)))
        {
            if (step is not { } own || own.Value - own.Error > longest[next.Step])
                runs.Add([]);
            runs[^1].Add(next);
        }

        var steps = runs.GroupBy(run => run[0].Step).ToDictionary(alike => alike.Key, alike => StepOf([.. alike]));
        return runs.Select(run => (run, steps[run[0].Step]));
    }

    /// <summary>The step of runs with the same Delta_X, from the longest of them.</summary>
    private double StepOf(List<LabViewSegment>[] runs)
    {
        var run = runs.MaxBy(run => run.Count)!;
        var printed = run[0].Step;
        var step = printed;
        if (run.Count > 1)
        {
            var advance = run[0].AdvanceTo(run[^1]);
            var count = run.SkipLast(1).Sum(segment => segment.Values.Length);
            var measured = new Rounded(advance.Value / count, advance.Error / count);
            var isConfirmed = Math.Abs(measured.Value - printed.Value) <= measured.Error;
            step = new(isConfirmed ? printed.Value : measured.Value, Math.Min(printed.Error, measured.Error));
            if (run[0].Start == run[1].Start)
                note("its segments have the same X0, but follow on by their Date and Time, so they are joined.");
            if (!isConfirmed)
                note($"Delta_X is rounded to {printed.Value}. The step is taken as {step.Value:G7}, so that segments follow on.");
        }

        var error = step.Error / step.Value;
        var isBelieved = error < MaxErrorOfWholeRate && MakesWholeRate(step.Value);
        if (error > HarmlessError && double.IsFinite(error) && !isBelieved && !runs.All(each => each is [{ HasTimes: true }]))
        {
            note(
                $"warning: Delta_X is rounded to {printed.Value}, so times and frequencies may be off by {100 * error:G2}%. "
                    + "Give the sampling rate with --fs."
            );
        }
        return step.Value;
    }
}

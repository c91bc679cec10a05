using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>The consecutive rows of one record, and their times in seconds.</summary>
/// <param name="Origin">What was taken off a clock that counts from long ago, in seconds.</param>
internal sealed record TimedRows(Table Table, int First, double[] Times, double Origin);

/// <summary>Gives the rows of each trial their times. A step that is given replaces the clock's, but keeps its gaps.</summary>
internal sealed class Timeline
{
    private readonly Table table;
    private readonly Clock? clock;
    private readonly ClockScale scale;
    private readonly DataOptions options;
    private readonly double[] stamps;
    private readonly double origin;
    private readonly double resolution;

    public Timeline(Table table, Clock? clock, ClockScale scale, DataOptions options)
    {
        this.table = table;
        this.clock = clock;
        this.scale = scale;
        this.options = options;
        stamps = clock?.Stamps ?? [];
        var unit = scale.Unit ?? TimeUnit.Second;
        if (clock is null || !Epoch.IsFar(stamps[0] / unit.PerSecond, scale.Step ?? clock.Spacing.Step / unit.PerSecond))
            return;

        var epoch = options.Epoch ?? new();
        stamps = epoch.Since(clock, unit);
        origin = scale.Unit is null ? 0 : epoch.Origin;
        resolution = Epoch.ResolutionOf(clock);
        if (scale.Unit is not null)
            options.Note(
                $"{table.Source}: {clock.Title} is in {unit.Symbol}, and times are counted from {origin:0.0#####} s on it."
            );
    }

    /// <param name="channels">The columns by which a repeated row is known.</param>
    /// <param name="source">What messages call the trial.</param>
    public TimedRows Of(Range trial, int[] channels, string source)
    {
        var (first, count) = trial.GetOffsetAndLength(table.Rows);
        if (clock is null)
            return Checked(new(table, first, TimesAt([.. Enumerable.Range(0, count)], StatedStart), 0), source);

        var rows = table;
        var own = count == stamps.Length ? stamps : stamps[trial];
        if (RepeatedRows.Without(table.Cells, channels, stamps, trial) is { } kept)
        {
            options.Note($"{source}: {count - kept.Count} row(s) repeat the time of another, and are dropped.");
            rows = table.Keeping(kept);
            own = [.. kept.Select(row => stamps[row])];
            first = 0;
        }
        string PlaceOf(int row) => rows.PlaceOf(first + row);
        var times = scale.Step is null ? Converted(own, PlaceOf) : Stepped(own, PlaceOf, source);
        return Checked(new(rows, first, times, origin), source);
    }

    /// <summary>The start that the settings give goes with their step.</summary>
    private double StatedStart =>
        options.TimeStep is null && table.Stated.Start is { } start && !Epoch.IsFar(start, scale.Step!.Value) ? start : 0;

    private static TimedRows Checked(TimedRows rows, string source)
    {
        var times = rows.Times;
        var step = (times[^1] - times[0]) / (times.Length - 1);
        if (times.Length > 1 && !Limits.IsStep(step))
        {
            throw new InputException(
                $"{source}: its samples are {step:G3} s apart, but must be {Limits.Steps}. "
                    + "Check the time, or give --time-unit or --dt."
            );
        }
        for (var row = 1; row < times.Length; row++)
            if (!(times[row] > times[row - 1]))
                throw new InputException(
                    $"{source}: at t = {times[row]:G6}, its step is lost in rounding. Check the time and --dt."
                );
        return rows;
    }

    private double[] TimesAt(double[] slots, double start) => Array.ConvertAll(slots, slot => start + slot * scale.Step!.Value);

    private double[] Converted(double[] own, Func<int, string> placeOf)
    {
        for (var row = 1; row < own.Length; row++)
        {
            if (own[row] > own[row - 1])
                continue;
            var remedy =
                own[row] == own[row - 1]
                    ? "If the clock is coarser than the sampling, give --dt or --fs. If rows belong to different points, "
                        + "give each a column."
                    : "Mend that row, put separate trials in separate files, or replace the times with --dt.";
            throw new InputException(
                $"{table.Source}, {placeOf(row)}: the time goes from {own[row - 1]} to {own[row]}, but must rise. {remedy}"
            );
        }
        var perSecond = scale.Unit!.PerSecond;
        var restored = RoundedStamps.Restored(own, resolution);
        return perSecond == 1 ? restored : Array.ConvertAll(restored, stamp => stamp / perSecond);
    }

    private double[] Stepped(double[] own, Func<int, string> placeOf, string source)
    {
        var start = scale.Unit is { } unit ? own[0] / unit.PerSecond : StatedStart;
        if (own.Length < 2)
            return [start];

        var ticks = Gaps.StepOf(own, clock!.IsCounter, scale.Step * scale.Unit?.PerSecond);
        var slots = Gaps.Slots(own, ticks);
        var missing = slots[^1] + 1 - own.Length;
        if (missing > 0)
        {
            var after = Enumerable.Range(0, own.Length).First(row => slots[row] > row);
            options.Note(
                $"{source}: {clock.Title} skips {missing} sample(s), first before {placeOf(after)}. "
                    + "Missing samples stay gaps."
            );
        }
        if (ticks > 0)
            Question(own, slots, source);
        return TimesAt(slots, start);
    }

    /// <summary>Says where the given step and the clock tell different stories.</summary>
    private void Question(double[] own, double[] slots, string source)
    {
        var ticks = (own[^1] - own[0]) / slots[^1];
        var given = options.TimeStep is null ? "the stated step" : options.StepOption;
        if (!Gaps.Explain(slots, own))
        {
            options.Note($"warning: {source}: {clock!.Title} is uneven, and {given} makes it even. Check that the samples are.");
        }
        else if (scale.Unit is { } unit)
        {
            // The first and the last stamp of a coarse clock may each be a whole tick early.
            var slack = Gaps.StepTolerance * ticks + (clock!.Spacing.Ties > 0 ? clock.Spacing.MedianRise / slots[^1] : 0);
            if (Math.Abs(ticks - scale.Step!.Value * unit.PerSecond) > slack)
                options.Note($"warning: {source}: {given} replaces the file's own step of {ticks / unit.PerSecond:G6} s.");
        }
        else if (clock!.IsCounter && ticks > 1)
        {
            options.Note(
                $"{source}: {clock.Title} rises by {ticks:G6} from row to row, and {given} is taken as that of the rows."
            );
        }
    }
}

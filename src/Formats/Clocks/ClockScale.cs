using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>How a clock's stamps become seconds, and on what evidence.</summary>
/// <param name="Unit">Null where the stamps only order the rows.</param>
/// <param name="Step">The seconds from row to row, where they are given and replace the stamps' own.</param>
internal sealed record ClockScale(TimeUnit? Unit, double? Step, string Evidence)
{
    // Stamps without a unit are seconds if their step lies between these: 1 MHz and 1 Hz enclose the rates of vibration tests.
    private const double MinUsualStep = 1e-6;
    private const double MaxUsualStep = 1;

    // Seconds since 1970 from 2001 to 2100. LabVIEW's since 1904 and those of GPS lie in there too.
    private const double FirstEpoch = 1e9;
    private const double LastEpoch = 4.1e9;

    // No recorder runs for this many steps. Serial dates, which are in days, start that far from zero.
    private const double MaxStepsBeforeStart = 1e10;

    // A rate in Hz is a whole number if it is this close to one.
    private const double RateRounding = 1e-4;

    // A unit explains a known step if it comes within this factor of it.
    private const double MaxStepRatio = 2;

    public const string StepRemedy = "the time step with --dt or the sampling rate with --fs";

    /// <summary>Whether the clock alone says how long its steps are.</summary>
    public static bool IsEvident(Clock clock) =>
        SpellingOf(clock) is [_, ..] spelling
            ? TimeUnit.Named(spelling) is not null
            : EpochUnitOf(clock) is not null || clock.Spacing.Step < MaxUsualStep;

    /// <param name="clock">Null for a table without one.</param>
    /// <exception cref="ChoiceException">There is no evidence.</exception>
    public static ClockScale Of(Clock? clock, StatedSampling stated, DataOptions options, string source)
    {
        var isCounter =
            clock is { IsCounter: true } && (options.TimeUnit is null || ColumnNames.IsCounter(new(clock.Name, clock.Unit)));
        if (clock is not null && !isCounter)
            return OfTime(clock, stated, options, source);
        if (options.TimeStep is { } step)
            return new(null, step, $"{options.StepOption} gives the step");
        if (stated.Step is not null && clock?.Spacing is null or { MinRise: 1, Ties: 0 })
            return FromSettings(stated, options, source);
        throw new ChoiceException(
            clock is null
                ? $"{source}: no column holds the time. Give {StepRemedy}, or name or number the column with --time."
                : $"{source}: {clock.Title} counts frames or samples, and nothing says how long they take. Give {StepRemedy}."
        );
    }

    private static ClockScale FromSettings(StatedSampling stated, DataOptions options, string source)
    {
        var name = Table.Excerpt(stated.StepName);
        options.Note($"{source}: the time step is from '{name}': {stated.Step:G6} s.");
        return new(null, stated.Step, $"'{name}' gives the step");
    }

    private static ClockScale OfTime(Clock clock, StatedSampling stated, DataOptions options, string source)
    {
        var spelling = SpellingOf(clock) is [_, ..] own ? own : stated.TimeUnit ?? "";
        var unit = TimeUnit.Named(spelling);
        if (options.TimeUnit is { } wanted && TimeUnit.Named(wanted) is { } given)
        {
            if (unit is not null && unit != given)
                options.Note($"warning: {source}: --time-unit {wanted} overrules its own unit of time, {unit.Symbol}.");
            return new(given, options.TimeStep, $"in {given.Symbol}, as --time-unit says");
        }
        if (unit is not null)
        {
            if (unit != TimeUnit.Second)
                options.Note($"{source}: times are converted to seconds, since {clock.Title} is in {unit.Symbol}.");
            return new(unit, options.TimeStep, $"in {unit.Symbol}, as the file says");
        }
        if (spelling == "" && EpochUnitOf(clock) is { } epoch)
            return new(epoch, options.TimeStep, $"in {epoch.Symbol} since an epoch, by the size of its stamps");
        if (options.TimeStep is { } step)
            return new(UnitAt(clock.Spacing, step), step, $"{options.StepOption} gives the step");
        if (spelling != "")
        {
            throw new ChoiceException(
                $"{source}: the unit of {clock.Title} is '{Table.Excerpt(spelling)}', which is no known unit of time. "
                    + $"Give --time-unit ({TimeUnit.Choices}), or {StepRemedy}."
            );
        }
        return WithoutUnit(clock, stated, options, source);
    }

    private static ClockScale WithoutUnit(Clock clock, StatedSampling stated, DataOptions options, string source)
    {
        var spacing = clock.Spacing;
        var isUsual = spacing.Step is >= MinUsualStep and < MaxUsualStep;
        if (!isUsual && stated.Step is { } step)
            return FromSettings(stated, options, source) with { Unit = UnitAt(spacing, step) };

        var doubt =
            !spacing.IsLong || spacing.Rises == 0 ? null
            : IsTicks(clock) ? "such whole numbers may as well be ms, µs or ticks"
            : SuitsDays(clock) ? "such numbers may as well be days"
            : null;
        if (doubt is not null)
        {
            throw new ChoiceException(
                $"{source}: {clock.Title} has no unit. It goes from {clock.Stamps[0]} in steps of {spacing.MedianRise:G6}, "
                    + $"and {doubt}. Give --time-unit ({TimeUnit.Choices}), or {StepRemedy}."
            );
        }
        if (isUsual || !spacing.IsLong || !spacing.KeepsRising)
            return new(TimeUnit.Second, null, $"in s: it has no unit, and steps of {spacing.Step:G4} suit seconds");
        options.Note(
            $"warning: {source}: {clock.Title} has no unit, and is taken as seconds, which puts samples {spacing.Step:G4} s "
                + "apart. If that is wrong, give --time-unit, --dt or --fs."
        );
        return new(TimeUnit.Second, null, "in s for want of a unit, though its step is unusual for that");
    }

    /// <summary>A counter's ticks are whole numbers. Seconds that happen to be whole are written as in 2.0, as we do.</summary>
    private static bool IsTicks(Clock clock) =>
        clock.Spacing is { IsWhole: true, MedianRise: > 1 } && !(clock.Name == "time" && clock.Exact?.Invoke(1)?.Scale == 1);

    /// <summary>Spreadsheets and MATLAB keep dates and durations in days, in which a round rate looks odd.</summary>
    private static bool SuitsDays(Clock clock)
    {
        var step = clock.Spacing.Step;
        var rate = TimeUnit.Named("d")!.PerSecond / step;
        var isRound = rate >= 1 && Math.Abs(rate - Math.Round(rate)) < RateRounding;
        return isRound || Math.Abs(clock.Stamps[0]) > MaxStepsBeforeStart * step;
    }

    /// <summary>The unit that stands in its heading, known or not.</summary>
    public static string SpellingOf(Clock clock) =>
        clock.Unit is "" or "-" or "1" ? ColumnNames.TimeUnitIn(clock.Name) : clock.Unit;

    /// <summary>A counter since start-up may be as large as a date, but its steps would then be absurdly long.</summary>
    private static TimeUnit? EpochUnitOf(Clock clock) =>
        TimeUnit.Decimal.FirstOrDefault(unit =>
            clock.Stamps[0] / unit.PerSecond is >= FirstEpoch and <= LastEpoch
            && clock.Spacing.Step / unit.PerSecond < MaxUsualStep
        );

    /// <summary>The unit in which the stamps come nearest to a known step. Null where they only count.</summary>
    private static TimeUnit? UnitAt(Spacing spacing, double step)
    {
        double Mismatch(TimeUnit unit) => Math.Abs(Math.Log(spacing.Step / unit.PerSecond / step));
        var nearest = TimeUnit.Decimal.MinBy(Mismatch)!;
        var fits = Mismatch(nearest) < Math.Log(MaxStepRatio);
        if (spacing.IsWhole)
            return fits && spacing.MedianRise > 1 ? nearest : null;
        return fits ? nearest : TimeUnit.Second;
    }
}

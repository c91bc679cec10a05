using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>Tells a table's channels from all else: other times, counters, labels and notes.</summary>
/// <param name="mayHoldRamps">Whether a column may rise evenly and still be a channel, as a load may.</param>
internal sealed class ColumnRoles(Table table, ClockColumn? clockColumn, Range[] trials, bool mayHoldRamps)
{
    // Two columns hold the same time if they are never further apart than this part of a step. A scanner's skew is less.
    private const double MaxSkew = 0.25;

    // From row to row, a smooth curve bends by less than this part of its size. Rounding bends by all of it.
    private const double MaxSmoothBend = 0.2;

    private readonly Clock? clock = clockColumn?.Clock ?? table.Clock;

    public ColumnUse[] Assign()
    {
        ColumnUse[] uses = [.. table.Columns.Select((_, column) => UseOf(column))];
        MarkOtherClocks(uses);
        return uses;
    }

    private ColumnUse UseOf(int column)
    {
        var (role, reason) =
            column == clockColumn?.Index ? (clock!.IsCounter ? ColumnRole.Counter : ColumnRole.Time, clockColumn.Reason)
            : !table.HasNumber(column) ? WithoutNumbers(column)
            : IsNotes(column) ? (ColumnRole.Notes, "it holds notes beside the table")
            : IsTime(column) ? (ColumnRole.SecondTime, "it is a second time")
            : table.MayBeWhole(column) && IsCounter(column) ? (ColumnRole.Index, "it counts the rows")
            : IsLabel(column) ? (ColumnRole.Label, "it labels the trials")
            : (ColumnRole.Channel, "it holds numbers, and is no time, counter or label");
        return new(column, table.Columns[column], role, reason);
    }

    private (ColumnRole, string) WithoutNumbers(int column)
    {
        var row = Enumerable.Range(0, table.Rows).FirstOrDefault(row => double.IsInfinity(table.Cells[row, column]), -1);
        return row < 0
            ? (ColumnRole.Empty, "it is empty")
            : (ColumnRole.Words, $"no number stands in it, but '{Table.Excerpt(table.Text(row, column))}'");
    }

    /// <summary>Whether it is mostly empty, and either has no name or is set off from the table by an empty column.</summary>
    private bool IsNotes(int column)
    {
        if (table.TextOf is null || double.IsFinite(table.Cells[table.Rows - 1, column]) || table.IsFilled(column))
            return false;
        bool IsSpacer(int other) => table.Columns[other].Name == "" && !table.HasNumber(other);
        bool ReachesTable(int direction)
        {
            for (var other = column; other >= 0 && other < table.Columns.Length && !IsSpacer(other); other += direction)
                if (table.IsFilled(other))
                    return true;
            return false;
        }
        return table.Columns[column].Name == "" || !(ReachesTable(-1) || ReachesTable(1));
    }

    private bool IsTime(int column)
    {
        var heading = table.Columns[column];
        if (table.IsStamps(column) || ColumnNames.IsPartOfTime(heading.Name))
            return true;
        var isTwin = heading.Name != "" && heading.Name == clock?.Name;
        if (!isTwin && !ColumnNames.MayBeTime(heading))
            return clockColumn is not null && !MayBeRamp(column) && IsClockAgain(column);
        var spacing = Spacing.Of(table.Cells.Column(column));
        var isPlain = heading.Name != "T" && ColumnNames.IsTime(heading.Name);
        return isPlain || isTwin ? spacing.Advances : spacing.IsLong && ClockColumn.IsTimeLike(heading, column, spacing);
    }

    private bool MayBeRamp(int column) => mayHoldRamps || Units.IsOfChannel(table.Columns[column].Unit);

    /// <summary>Whether it is the time in a decimal unit and from any origin.</summary>
    private bool IsClockAgain(int column)
    {
        var stamps = clock!.Stamps;
        var last = trials[0].End.Value - 1;
        var ratio = (table.Cells[last, column] - table.Cells[0, column]) / (stamps[last] - stamps[0]);
        if (table.Rows < Spacing.MinSamples || !(ratio > 0 && double.IsFinite(ratio)) || clock.IsCounter)
            return false;
        var thousand = TimeUnit.Decimal[1].PerSecond;
        var factor = Math.Pow(thousand, Math.Round(Math.Log(ratio, thousand)));
        double StampAt(int row) => (table.Cells[row, column] - table.Cells[0, column]) / factor + stamps[0];
        return FirstDisagreement(StampAt) is null && !PartsSmoothly(StampAt, last);
    }

    /// <summary>
    /// A short stretch of a motion may rise as fast as the time by chance. It then parts from the clock along a curve, where
    /// another clock parts from it in jumps of rounding or jitter, if at all.
    /// </summary>
    private bool PartsSmoothly(Func<int, double> stampAt, int last)
    {
        double Skew(int row) => stampAt(row) - clock!.Stamps[row];
        var furthest = Enumerable.Range(0, last + 1).Max(row => Math.Abs(Skew(row)));
        var sharpest = Enumerable.Range(1, last - 1).Select(row => Math.Abs(Skew(row + 1) - 2 * Skew(row) + Skew(row - 1)));
        return sharpest.DefaultIfEmpty(furthest).Max() < MaxSmoothBend * furthest;
    }

    private int? FirstDisagreement(Func<int, double> stampAt)
    {
        var stamps = clock!.Stamps;
        for (var row = 0; row < stamps.Length; row++)
            if (double.IsFinite(stamps[row]) && Math.Abs(stampAt(row) - stamps[row]) > MaxSkew * clock.Spacing.MedianRise)
                return row;
        return null;
    }

    /// <summary>A column without the name of a counter must stand before the time, or go up by one in nearly every row.</summary>
    private bool IsCounter(int column)
    {
        var heading = table.Columns[column];
        var isNamed = ColumnNames.IsCounter(heading);
        var isExpected = isNamed || column < clockColumn?.Index;
        var begins = table.Rows >= Spacing.MinSamples && table.Cells[1, column] == table.Cells[0, column] + 1;
        if (!isExpected && (!begins || table.Clock is not null || MayBeRamp(column)))
            return false;
        var values = table.Cells.Column(column);
        var spacing = Spacing.Of(values);
        if (!isExpected)
            return spacing is { CountsByOne: true, KeepsRising: true, IsOnGrid: true };

        // The index of a table that was filtered or sorted may skip and fall. A channel called "n" or "i" may be constant.
        var isIndex =
            (isNamed || (column == 0 && heading.Name == "" && table.Columns[^1].Name != ""))
            && spacing is { IsWhole: true, IsLong: true }
            && (spacing.KeepsRising || values.Distinct().Count() == values.Length);
        var isIdle = spacing.Rises == 0 && heading.Name.Length <= 1;
        return isIndex || (!isIdle && ClockColumn.Counts(table, column, spacing));
    }

    /// <summary>Whether it is constant in each trial, but not the same in all.</summary>
    private bool IsLabel(int column)
    {
        if (Trials.IsTrialColumn(table, column))
            return true;
        double First(Range trial) => table.Cells[trial.Start.Value, column];
        bool IsConstant(Range trial) =>
            Enumerable
                .Range(trial.Start.Value, trial.End.Value - trial.Start.Value)
                .All(row => table.Cells[row, column] == First(trial));
        return trials.Length > 1 && trials.All(IsConstant) && trials.Any(trial => First(trial) != First(trials[0]));
    }

    /// <summary>Where times and channels alternate, each channel belongs to the time before it.</summary>
    private void MarkOtherClocks(ColumnUse[] uses)
    {
        if (clockColumn is not { Clock.IsCounter: false })
            return;
        bool IsSameKind(ColumnUse use) =>
            use.Role == ColumnRole.Time
            || (use.Role == ColumnRole.SecondTime && use.Heading.Unit == clock!.Unit && IsPairedTime(use.Column!.Value));
        ColumnUse[] ordered = [.. uses.Where(use => use.Role == ColumnRole.Channel || IsSameKind(use))];
        bool[] isTime = [.. ordered.Select(use => use.Role != ColumnRole.Channel)];
        if (!isTime[0] || isTime[^1] || isTime.Zip(isTime.Skip(1)).Contains((true, true)))
            return;

        string? conflict = null;
        foreach (var use in ordered)
        {
            var column = use.Column!.Value;
            if (use.Role != ColumnRole.Channel)
            {
                conflict =
                    !use.IsClock && FirstDisagreement(row => table.Cells[row, column]) is { } row
                        ? $"its own time, column {column + 1}, differs at {table.PlaceOf(row)}"
                        : null;
            }
            else if (conflict is not null)
            {
                uses[column] = use with { Role = ColumnRole.OnOtherClock, Reason = conflict };
            }
        }
    }

    /// <summary>A wall clock beside a stopwatch is the same time from another origin.</summary>
    private bool IsPairedTime(int column)
    {
        bool IsFar(double stamp) => Epoch.IsFar(stamp, clock!.Spacing.Step);
        return !table.IsStamps(column)
            && !table.IsStamps(clockColumn!.Index)
            && IsFar(table.Cells[0, column]) == IsFar(clock!.Stamps[0])
            && ColumnNames.TimeUnitIn(table.Columns[column].Name) == ColumnNames.TimeUnitIn(clock.Name);
    }
}

namespace LOpInf.Formats;

/// <summary>Finds the trials that stand one below the other in a table.</summary>
internal static class Trials
{
    // Where a step is given, a clock that is set back for good by more steps than this does not merely jitter.
    private const double MaxJitter = 8;

    /// <summary>A trial begins where the clock starts again, or where a column such as "run" changes.</summary>
    public static Range[] Of(Table table, Clock? clock, bool isStepGiven)
    {
        int[] labels = [.. Enumerable.Range(0, table.Columns.Length).Where(column => IsTrialColumn(table, column))];
        List<int> starts = [0];
        for (var row = 1; row < table.Rows; row++)
        {
            var falls = clock is not null && clock.Stamps[row] < clock.Stamps[row - 1];
            var startsAgain = falls && row - starts[^1] > 1 && StartsAgain(clock!, row, starts[^1], isStepGiven);
            if (startsAgain || (labels.Length > 0 && Changes(table, labels, row)))
                starts.Add(row);
        }
        return [.. starts.Zip([.. starts.Skip(1), table.Rows], (first, end) => first..end)];
    }

    /// <summary>Whether it is named like a trial's number, and stays the same for many rows.</summary>
    public static bool IsTrialColumn(Table table, int column) =>
        table.MayBeWhole(column)
        && ColumnNames.IsTrial(table.Columns[column].Name)
        && Spacing.Of(table.Cells.Column(column)) is { IsWhole: true, Falls: 0, MinRise: 0 or 1 } spacing
        && spacing.Steps + 1 == table.Rows
        && (spacing.Rises == 0 ? table.Cells[0, column] != 0 : spacing.Ties >= Spacing.MinSamples * spacing.Rises);

    private static bool Changes(Table table, int[] labels, int row) =>
        labels.Any(column => table.Cells[row, column] != table.Cells[row - 1, column]);

    private static bool StartsAgain(Clock clock, int row, int start, bool isStepGiven)
    {
        var stamps = clock.Stamps;
        if (stamps[row] <= stamps[start + 1])
            return true;
        var earlier = Math.Min(stamps[row - 1], stamps[row - 2]);
        var later = Math.Max(stamps[row], stamps[Math.Min(row + 1, stamps.Length - 1)]);
        return isStepGiven && earlier - later > MaxJitter * clock.Spacing.MedianRise;
    }
}

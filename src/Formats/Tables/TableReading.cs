using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>A table as it is understood: its clock, its trials, and what each column is.</summary>
/// <param name="Clock">Null where only a step gives the times.</param>
internal sealed record TableReading(Table Table, Clock? Clock, Range[] Trials, ColumnUse[] Uses)
{
    /// <summary>The columns as the file has them, where <see cref="Table"/> was rearranged.</summary>
    private ColumnUse[]? InFile { get; init; }

    public static TableReading Of(Table table, DataOptions options)
    {
        var column = table.Clock is null ? ClockColumn.Find(table, options) : null;
        NoteClock(table, column, options);
        var reading = Of(table, column, options);
        var longTable = table.Clock is null ? LongTable.Find(table, column?.Clock, reading.Uses) : null;
        return longTable is null ? reading : reading.Widened(longTable, options);
    }

    /// <summary>Finds how the clock becomes seconds. The columns are explained even where that fails.</summary>
    public ClockScale Scale(DataOptions options)
    {
        try
        {
            var scale = ClockScale.Of(Clock, Table.Stated, options, Table.Source);
            options.Explain?.Invoke(Explained(scale.Evidence));
            return scale;
        }
        catch (ChoiceException)
        {
            options.Explain?.Invoke(Explained("nothing says how long a step is"));
            if (Clock is null)
                RequireNoUnreadTime();
            throw;
        }
    }

    private static void NoteClock(Table table, ClockColumn? column, DataOptions options)
    {
        if (column is { IsGuessed: true })
        {
            options.Note($"{table.Source}: column {column.Index + 1} keeps rising, so it is taken as the time.");
        }
        else if (column is not null && table.IsStamps(column.Index) && column.Clock.Stamps[0] == 0)
        {
            var stamp = Table.Excerpt(table.Text(0, column.Index));
            options.Note($"{table.Source}: the time is in seconds since its first stamp, {stamp}.");
        }
        else if (column is null && table.Clock is null && table.FirstAfterBreak() is { } row)
        {
            options.Note(
                $"warning: {table.Source}: its rows are interrupted before {table.PlaceOf(row)}, and without times they are "
                    + "read as one unbroken record. If samples are missing there or another trial begins, split the file."
            );
        }
    }

    private void RequireNoUnreadTime()
    {
        if (Array.Find(Uses, use => use.Role == ColumnRole.Words && ColumnNames.MayBeTime(use.Heading)) is not { } time)
            return;
        var cell = Table.Excerpt(Table.Text(0, time.Column!.Value));
        throw new ChoiceException(
            $"{Table.Source}, {Table.PlaceOf(0)}: '{cell}' in {time.Title} is no known form of time. "
                + $"Give {ClockScale.StepRemedy}."
        );
    }

    private static TableReading Of(Table table, ClockColumn? column, DataOptions options)
    {
        var clock = column?.Clock ?? table.Clock;
        var trials = Formats.Trials.Of(table, clock, options.TimeStep is not null);
        var uses = new ColumnRoles(table, column, trials, options.HoldsLoads).Assign();

        // Times that stand beside their channels may end at different rows.
        var end = clock is null ? table.Rows : Array.FindLastIndex(clock.Stamps, stamp => !double.IsNaN(stamp)) + 1;
        if (end > 0 && end < table.Rows && column is not null && uses.Any(use => use.Role == ColumnRole.OnOtherClock))
        {
            var shorter = new Clock(clock!.Stamps[..end], clock.Name, clock.Unit) { Exact = clock.Exact };
            return Of(table with { Cells = table.Cells with { Rows = end } }, column with { Clock = shorter }, options);
        }

        var bad = clock is null ? -1 : Array.FindIndex(clock.Stamps, stamp => !(Math.Abs(stamp) < Limits.Magnitude));
        if (bad < 0)
            return new(table, clock, trials, ColumnChoice.Numbered(table, uses, options.Time is not null));
        var complaint = column is not null
            ? table.Complaint(bad, column.Index, clock!.Name)
            : $"{table.Source}, {table.PlaceOf(bad)}: its time is missing, or is no number.";
        throw new InputException($"{complaint} Mend or delete that row.");
    }

    private TableReading Widened(LongTable longTable, DataOptions options)
    {
        ColumnUse Recast(ColumnUse use) =>
            longTable.Keys.Contains(use.Column!.Value)
                ? new(use.Column, use.Heading, ColumnRole.Key, "each time has a row for each of its values")
            : use.Role != ColumnRole.Channel ? use with { Number = null }
            : longTable.Describes(use.Column.Value) ? new(use.Column, use.Heading, ColumnRole.Label, "it describes the points")
            : new(use.Column, use.Heading, ColumnRole.Channel, "it gives one channel for each key");

        var inFile = Array.ConvertAll(Uses, Recast);
        int[] values = [.. inFile.Where(use => use.Role == ColumnRole.Channel).Select(use => use.Column!.Value)];
        if (values.Length == 0)
            return this with { Uses = inFile };
        var keys = string.Join(" and ", inFile.Where(use => use.Role == ColumnRole.Key).Select(use => use.Title));
        var wide = longTable.Widened(values);
        options.Note(
            $"{Table.Source}: it has a row for each time and {keys}, which gives the channels {Selection.List(wide.Columns)}."
        );
        return Of(wide, null, options) with { InFile = inFile };
    }

    private ColumnUse[] Explained(string evidence)
    {
        var uses = InFile ?? Uses;
        if (uses.Any(use => use.IsClock))
            return [.. uses.Select(use => use.IsClock ? use with { Reason = $"{use.Reason}; {evidence}" } : use)];
        var role = Clock is { IsCounter: true } ? ColumnRole.Counter : ColumnRole.Time;
        return Clock is null
            ? [new(null, new("", ""), role, $"the file has none; {evidence}"), .. uses]
            : [new(null, new(Table.Printable(Clock.Name), Table.Printable(Clock.Unit)), role, evidence), .. uses];
    }
}

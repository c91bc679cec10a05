using LOpInf.Formats;
using LOpInf.Grains;
using LOpInf.Reports;
using LOpInf.Studies;

namespace LOpInf.Client;

/// <summary>A sweep's summary for the terminal.</summary>
internal static class SweepText
{
    // With the lines around it, the table fits on one screen.
    private const int MaxLines = 20;

    public static string Of(SweepSummary summary)
    {
        var counts = summary.Counts.Select(count => $"{count.Value} {Json.Word(count.Key)}");
        return $"{GroupTable(summary)}\n{BestLine(summary)}Rows: {string.Join(", ", counts)}";
    }

    private static string GroupTable(SweepSummary summary)
    {
        static string Percent(double error) => double.IsFinite(error) ? Mechanics.Text.percent(error) : "failed";
        static string[] RowOf(SeedGroup group) =>
            [
                .. group.Cells.Select(cell => Table.Excerpt(cell)),
                Percent(group.ValidationError.Median),
                Percent(group.Error.Median),
                $"{Percent(group.Error.Lowest)} to {Percent(group.Error.Highest)}",
            ];

        var groups = summary.Groups;
        var isCut = groups.Length > MaxLines;
        var shown = isCut ? groups.OrderBy(group => group.ValidationError.Median).Take(MaxLines) : groups;
        var rows = shown.Select(RowOf).Prepend([.. summary.GroupAxes, "Validation error", "Median error", "Over seeds"]);
        var hasSeeds = groups.Any(group => group.Seeds > 1);
        var table = TextTables.Aligned([.. rows.Select(row => hasSeeds ? row : row[..^1])]);
        return isCut ? $"{table}These are the {MaxLines} of {groups.Length} with the least validation error.\n" : table;
    }

    private static string BestLine(SweepSummary summary)
    {
        if (summary.Best is not { } best)
            return "";
        var axes = summary.ModelAxes.Zip(best.Score.Cells, (axis, cell) => $", {axis} = {Table.Excerpt(cell)}");
        return $"Best by validation error: {SweepFiles.ModelFileOf(best.Training)}{string.Concat(axes)}\n";
    }
}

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
        var figures = summary is ErrorSummary errors
            ? $"{GroupTable(errors)}\n{BestLine(errors)}"
            : LoadText.Of((LoadSummary)summary);
        return $"{figures}Rows: {string.Join(", ", counts)}";
    }

    private static string GroupTable(ErrorSummary summary)
    {
        static string Percent(double error) => double.IsFinite(error) ? Mechanics.Text.percent(error) : "failed";
        static string[] RowOf(SeedGroup group) =>
            [
                .. group.Cells.Select(cell => Table.Excerpt(cell)),
                Percent(group.ValidationError.Median),
                Percent(group.ErrorBeyondNoise.Median),
                Percent(group.Error.Median),
                $"{Percent(group.Error.Lowest)} to {Percent(group.Error.Highest)}",
            ];

        var groups = summary.Groups;
        var isCut = groups.Length > MaxLines;
        var ranked = groups.OrderBy(group => (group.ErrorBeyondNoise.Median, group.ValidationError.Median));
        var shown = isCut ? ranked.Take(MaxLines) : groups;
        string[] header = [.. summary.GroupAxes, "Validation error", "Beyond the noise", "Median error", "Over seeds"];
        var rows = shown.Select(RowOf).Prepend(header);
        var hasSeeds = groups.Any(group => group.Seeds > 1);
        var table = TextTables.Aligned([.. rows.Select(row => hasSeeds ? row : row[..^1])]);
        return isCut ? $"{table}These are the {MaxLines} of {groups.Length} with the least error beyond the noise.\n" : table;
    }

    private static string BestLine(ErrorSummary summary)
    {
        if (summary.Best is not { } best)
            return "";
        var axes = summary.ModelAxes.Zip(best.Score.Cells, (axis, cell) => $", {axis} = {Table.Excerpt(cell)}");
        return $"Best by error beyond the noise: {SweepFiles.ModelFileOf(best.Training)}{string.Concat(axes)}\n";
    }
}

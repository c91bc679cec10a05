using LOpInf.Formats;
using LOpInf.Grains;
using LOpInf.Reports;
using LOpInf.Studies;

namespace LOpInf.Client;

/// <summary>The figures of a load sweep for the terminal.</summary>
internal static class LoadText
{
    public static string Of(LoadSummary summary)
    {
        if (summary.Highest is not { } highest)
            return "";
        string Size(double number) => $"{number:G4} {summary.Unit}".TrimEnd();

        var total = summary.Maps.Total;
        List<(string, string)> figures =
        [
            ("Highest peak", $"{Size(highest.Response.Peak)} {PlaceOf(highest, summary.Results)}"),
            ("Median peak", Size(summary.Peaks.Quantile(0.5))),
            ("Highest RMS", Size(total.HighestRms)),
            ("Left the range", Share(total.OutsideRange, total)),
        ];
        if (summary.Results.Limit is { } limit)
            figures.Add(("Above the limit", $"{Share(total.AboveLimit, total)}, with a limit of {Size(limit)}"));
        return $"{TextTables.Named(figures)}\n{SensitivityTable(summary)}";
    }

    private static string Share(int rows, Tally total) =>
        $"{rows} of {total.Rows} ({TextTables.Percent((double)rows / total.Rows)})";

    private static string PlaceOf(LoadRow row, LoadResults results)
    {
        var axes = results.Axes.Zip(results.ValuesOf(row), (axis, value) => $", {axis} = {Table.Excerpt(value.Text)}");
        return $"at {Table.Excerpt(results.ChannelOf(row)!.Name)}, in row {row.Number}{string.Concat(axes)}";
    }

    private static string SensitivityTable(LoadSummary summary)
    {
        string[][] rows = [.. summary.Sensitivity.Select(one => new[] { one.Axis, TextTables.Percent(one.Index) })];
        return rows.Length < 2 ? "" : $"{TextTables.Aligned([["Axis", "Share of the peak's variance"], .. rows])}\n";
    }
}

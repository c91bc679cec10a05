using LOpInf.Formats;
using LOpInf.Studies;

namespace LOpInf.Grains;

/// <summary>results.csv of a load sweep.</summary>
internal static class LoadColumns
{
    /// <summary>The header, then a line for each row, which comes with its value on each axis.</summary>
    public static IEnumerable<string?[]> Table(LoadResults results, IEnumerable<(LoadRow Row, Value[] Values)> rows)
    {
        var columns = ColumnsOf(results);

        // Only a parameter can be named as one of the columns.
        var axes = results.Axes.Select(axis => columns.Any(column => column.Name == axis) ? $"simulate.{axis}" : axis);
        yield return [.. axes, .. columns.Select(column => column.Name)];
        foreach (var (row, values) in rows)
            yield return [.. values.Select(value => value.Text), .. columns.Select(column => column.Cell(row))];
    }

    private static (string Name, Func<LoadRow, string?> Cell)[] ColumnsOf(LoadResults results)
    {
        static string? Flag(bool? holds) => holds is null ? null : holds.Value ? "true" : "false";
        static string? IfOk(LoadRow row, double number) => row.Response.Status == Status.Ok ? $"{number}" : null;

        var statuses = Enum.GetValues<Status>().ToDictionary(status => status, Json.Word);
        string?[] files = [.. results.Plan.Models.Select((_, model) => SweepFiles.ModelFileOf(results.TrainingOf(model)))];
        return
        [
            ("status", row => statuses[row.Response.Status]),
            ("peak", row => IfOk(row, row.Response.Peak)),
            ("rms", row => IfOk(row, row.Response.Rms)),
            ("within_range", row => Flag(results.ObservationOf(row)?.IsWithinRange)),
            ("range_ratio", row => IfOk(row, row.Response.RangeRatio)),
            ("above_limit", row => results.Limit is null ? null : Flag(results.ObservationOf(row)?.IsAboveLimit)),
            ("peak_channel", row => results.ChannelOf(row)?.Name),
            ("model", row => files[row.Model]),
            ("reason", row => row.Response.Reason),
            ("outdated", row => Flag(row.IsOutdated)),
        ];
    }
}

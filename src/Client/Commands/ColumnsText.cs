using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Reports;

namespace LOpInf.Client;

/// <summary>Shows what each column of a file was taken for, and why.</summary>
internal static class ColumnsText
{
    // About a screen. Beyond it, neighbouring channels share a line.
    private const int MaxLines = 24;

    public static string Of(IReadOnlyList<ColumnUse> uses)
    {
        List<(ColumnUse First, ColumnUse Last)> runs = [];
        foreach (var use in uses.Where(use => use is not { Role: ColumnRole.Empty, Heading.Name: "" }))
        {
            if (uses.Count > MaxLines && runs is [.., var (first, _)] && first.Role == use.Role && first.Reason == use.Reason)
                runs[^1] = (first, use);
            else
                runs.Add((use, use));
        }
        var rows = runs.Take(MaxLines).Select(run => RowOf(run.First, run.Last));
        return TextTables.Aligned([
                ["Column", "Heading", "Taken as", "Because"],
                .. rows,
            ]) + (runs.Count > MaxLines ? "... and more.\n" : "");
    }

    public static JsonObject ToJson(ColumnUse use) =>
        new()
        {
            ["column"] = use.Column + 1,
            ["name"] = use.Heading.Name,
            ["unit"] = use.Heading.Unit,
            ["role"] = Json.Word(use.Role),
            ["channel"] = use.Number,
            ["reason"] = use.Reason,
        };

    private static string[] RowOf(ColumnUse first, ColumnUse last)
    {
        string Span(Func<ColumnUse, string> text) => first == last ? text(first) : $"{text(first)} to {text(last)}";
        var number = first.Number is null ? "" : $" {Span(use => $"{use.Number}")}";
        var role = first.Role switch
        {
            ColumnRole.Time => "time",
            ColumnRole.Counter => "counter",
            ColumnRole.Channel => $"channel{number}",
            ColumnRole.Key => "key",
            _ => "left out",
        };
        return [Span(use => $"{use.Column + 1}"), Span(use => Table.Excerpt(use.Heading.Label)), role, first.Reason];
    }
}

using System.Text.Json.Nodes;
using LOpInf.Formats;

namespace LOpInf.Grains;

/// <summary>The aggregates of a sweep, as results.json has them.</summary>
internal abstract class SweepSummary
{
    // Of results.json, which may gain keys without a new version.
    protected const int FormatVersion = 1;

    /// <summary>The number of rows of each status that occurs.</summary>
    public SortedDictionary<Status, int> Counts { get; } = [];

    /// <summary>The number of rows that other numerics computed.</summary>
    public int OutdatedRows { get; private set; }

    /// <summary>Of the first row that is not ok.</summary>
    public string? FirstReason { get; private set; }

    /// <summary>A plan holds the values of axes as text.</summary>
    public static JsonNode ValueOf(string cell) =>
        Csv.AsNumber(cell) is { } number ? number
        : cell is "true" or "false" ? cell == "true"
        : (JsonNode)cell;

    public abstract JsonObject ToJson();

    public JsonObject CountsAsJson() =>
        new(Counts.Select(count => KeyValuePair.Create(Json.Word(count.Key), (JsonNode?)count.Value)));

    protected static JsonObject Axes(string[] axes, IEnumerable<string> cells) =>
        new(axes.Zip(cells, (axis, cell) => KeyValuePair.Create(axis, (JsonNode?)ValueOf(cell))));

    protected void Count(Status status, string? reason, bool isOutdated)
    {
        Counts[status] = Counts.GetValueOrDefault(status) + 1;
        FirstReason ??= reason;
        OutdatedRows += isOutdated ? 1 : 0;
    }
}

using System.Text.Json.Nodes;
using LOpInf.Formats;

namespace LOpInf.Client;

/// <summary>What a curve shows. report.js gives each role its colour and stroke.</summary>
internal enum Role
{
    Data,
    Model,
    Kept,
    Dropped,
}

internal sealed record Curve(string Name, Role Role, IReadOnlyList<double> X, IReadOnlyList<double> Y);

/// <summary>A plot as data. report.js draws it with plotly.js.</summary>
internal sealed record Chart(string Title, string XLabel, string YLabel, params Curve[] Curves)
{
    private const int MostPoints = 4000;

    public bool Logarithmic { get; init; }

    /// <summary>A stretch of x to shade, with its caption.</summary>
    public (double From, double To, string Caption)? Shaded { get; init; }

    public JsonObject ToJson() => new()
    {
        ["x"] = XLabel,
        ["y"] = YLabel,
        ["log"] = Logarithmic,
        ["shaded"] = Shaded is var (from, to, caption) ? new JsonObject { ["from"] = from, ["to"] = to, ["caption"] = caption } : null,
        ["curves"] = Json.Array(Curves, curve =>
        {
            var kept = Thinned(curve.Y).Where(k => double.IsFinite(curve.Y[k])).ToArray();
            return new JsonObject
            {
                ["name"] = curve.Name,
                ["role"] = Json.Word(curve.Role),
                ["x"] = Json.Array(kept, k => double.Parse($"{curve.X[k]:G12}")),
                ["y"] = Json.Array(kept, k => double.Parse($"{curve.Y[k]:G5}")),
            };
        }),
    };

    /// <summary>The lowest and the highest point of each stretch, so that peaks survive.</summary>
    public static IEnumerable<int> Thinned(IReadOnlyList<double> values) => Enumerable.Range(0, values.Count)
        .Chunk(Math.Max(1, (int)Math.Ceiling(2.0 * values.Count / MostPoints)))
        .SelectMany(stretch => new[] { stretch.MinBy(k => values[k]), stretch.MaxBy(k => values[k]) }.Distinct().Order());
}

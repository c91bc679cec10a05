using System.Text.Json.Nodes;
using LOpInf.Formats;

namespace LOpInf.Client;

internal enum Stroke
{
    Wide,
    Line,
    Dashes,
    Markers,
    OpenMarkers,
}

/// <param name="Colour">A place in <see cref="Chart.Colours"/>.</param>
internal sealed record Curve(string Name, int Colour, Stroke Stroke, IReadOnlyList<double> X, IReadOnlyList<double> Y)
{
    private const int MostPoints = 3200;

    /// <summary>The points to draw: the lowest and the highest of each stretch, so that peaks survive. A gap is NaN.</summary>
    public (double[] X, double[] Y) Thinned()
    {
        int[] kept =
        [
            .. Enumerable
                .Range(0, Y.Count)
                .Chunk(Y.Count <= MostPoints ? 1 : (int)Math.Ceiling(2.0 * Y.Count / MostPoints))
                .SelectMany(stretch => new[] { stretch.MinBy(k => Y[k]), stretch.MaxBy(k => Y[k]) }.Distinct().Order()),
        ];
        return ([.. kept.Select(k => X[k])], [.. kept.Select(k => double.IsFinite(Y[k]) ? Y[k] : double.NaN)]);
    }
}

/// <summary>A stretch of x to shade.</summary>
internal sealed record Shade(double From, double To, string Caption);

/// <summary>Values on a grid, a row for each y.</summary>
/// <param name="AreErrors">Errors get a logarithmic scale and stand in their cells. Other values get a scale about zero.</param>
internal sealed record Heat(
    string[] X,
    string[] Y,
    double[][] Values,
    string Label,
    double Lowest,
    double Highest,
    bool AreErrors
);

/// <summary>A plot as data. charts.js draws it in a page, and <see cref="Figures"/> as a picture.</summary>
internal sealed record Chart(string Title, string XLabel, string YLabel, params Curve[] Curves)
{
    /// <summary>Those of Okabe and Ito, which colour-blind readers can tell apart.</summary>
    public static IReadOnlyList<string> Colours { get; } =
    ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#777777"];

    public bool LogX { get; init; }

    public bool LogY { get; init; }

    /// <summary>Whether it shares its row with another.</summary>
    public bool Half { get; init; }

    /// <summary>Null fits the curves.</summary>
    public (double Lowest, double Highest)? YRange { get; init; }

    public Shade[] Shades { get; init; } = [];

    public Heat? Heat { get; init; }

    public bool IsEmpty => Heat is null && !Curves.Any(curve => curve.Y.Any(double.IsFinite));

    public JsonObject ToJson() =>
        new()
        {
            ["x"] = XLabel,
            ["y"] = YLabel,
            ["logX"] = LogX,
            ["logY"] = LogY,
            ["range"] = YRange is var (lowest, highest) ? new JsonArray(lowest, highest) : null,
            ["shades"] = Json.Array(Shades, shade => new JsonObject
            {
                ["from"] = shade.From,
                ["to"] = shade.To,
                ["caption"] = shade.Caption,
            }),
            ["curves"] = Json.Array(Curves.Select(curve => (curve, Points: curve.Thinned())), drawn => new JsonObject
            {
                ["name"] = drawn.curve.Name,
                ["colour"] = Colours[drawn.curve.Colour % Colours.Count],
                ["stroke"] = Json.Word(drawn.curve.Stroke),
                ["x"] = Rounded(drawn.Points.X, 8),
                ["y"] = Rounded(drawn.Points.Y, 5),
            }),
            ["heat"] = Heat is null
                ? null
                : new JsonObject
                {
                    ["x"] = Json.Array(Heat.X, label => label),
                    ["y"] = Json.Array(Heat.Y, label => label),
                    ["z"] = Json.Array(Heat.Values, row => Rounded(row, 4)),
                    ["label"] = Heat.Label,
                    ["range"] = new JsonArray(Heat.Lowest, Heat.Highest),
                    ["errors"] = Heat.AreErrors,
                },
        };

    /// <summary>All its points, as rows of text under a header.</summary>
    public IEnumerable<string?[]> ToRows() =>
        Heat is { } heat
            ? heat
                .Values.SelectMany((row, j) => row.Select((value, i) => (string?[])[heat.X[i], heat.Y[j], $"{value}"]))
                .Prepend([XLabel, YLabel, heat.Label])
            : Curves
                .SelectMany(curve => curve.X.Zip(curve.Y, (x, y) => (string?[])[curve.Name, $"{x}", $"{y}"]))
                .Prepend(["curve", XLabel, YLabel]);

    /// <summary>To some digits of their spread, which keeps a small motion about a large offset.</summary>
    private static JsonArray Rounded(double[] values, int digits)
    {
        var finite = values.Where(double.IsFinite).DefaultIfEmpty().ToArray();
        var more = Math.Log10(finite.Max(Math.Abs) / (finite.Max() - finite.Min()));
        var format = $"G{digits + (more > 0 ? (int)Math.Min(more, 8) : 0)}";
        return Json.Array(values, value => double.IsFinite(value) ? double.Parse(value.ToString(format)) : null);
    }
}

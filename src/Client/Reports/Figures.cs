using System.Text;
using System.Text.RegularExpressions;
using LOpInf.Formats;
using ScottPlot;

namespace LOpInf.Client;

/// <summary>Writes a page's charts as files of their own, for papers.</summary>
internal static partial class Figures
{
    private const int Width = 700,
        Height = 420,
        Sharpness = 3;

    public static IEnumerable<(string Path, Action<Stream> Content)> Tables(IEnumerable<Chart> charts, string folder) =>
        Named(charts, folder)
            .Select(figure => ($"{figure.Stem}.csv", (Action<Stream>)(stream => Csv.WriteRows(stream, figure.Chart.ToRows()))));

    /// <summary>SVG, PNG and CSV.</summary>
    public static void Write(IReadOnlyList<Chart> charts, string folder) =>
        AtomicFiles.Write([
            .. Tables(charts, folder),
            .. Named(charts, folder)
                .SelectMany(figure =>
                    new (string, Action<Stream>)[]
                    {
                        ($"{figure.Stem}.svg", stream =>
                            stream.Write(Drawn(figure.Chart, 1, plot => Encoding.UTF8.GetBytes(plot.GetSvgXml(Width, Height))))
                        ),
                        ($"{figure.Stem}.png", stream =>
                            stream.Write(
                                Drawn(figure.Chart, Sharpness, plot =>
                                    plot.GetImageBytes(Sharpness * Width, Sharpness * Height, ImageFormat.Png)
                                )
                            )
                        ),
                    }
                ),
        ]);

    /// <summary>Of a title, only letters and digits reach a file's name.</summary>
    private static IEnumerable<(Chart Chart, string Stem)> Named(IEnumerable<Chart> charts, string folder) =>
        charts.Select(
            (chart, k) =>
                (
                    chart,
                    Path.Combine(
                        folder,
                        $"{k + 1:00}-{Table.Excerpt(NotAWord().Replace(chart.Title.ToLowerInvariant(), "-"), 60).Trim('-')}"
                    )
                )
        );

    private static byte[] Drawn(Chart chart, int scale, Func<Plot, byte[]> save)
    {
        using var plot = new Plot { ScaleFactor = scale };
        plot.Title(chart.Title, 15);
        plot.XLabel(chart.XLabel, 14);
        plot.YLabel(chart.YLabel, 14);
        foreach (var (k, shade) in chart.Shades.Index())
        {
            var span = plot.Add.HorizontalSpan(shade.From, shade.To, Colors.SlateGray.WithAlpha(k == 0 ? 0.26 : 0.1));
            (span.LineWidth, span.LegendText) = (0, shade.Caption);
        }
        foreach (var curve in chart.Curves)
            Add(plot, chart, curve);
        if (chart.Heat is { } heat)
            Add(plot, heat);
        plot.Axes.Margins(chart.Heat is null ? 0.02 : 0, chart.Heat is null ? 0.06 : 0);
        if (chart.YRange is var (lowest, highest))
            plot.Axes.SetLimitsY(chart.LogY ? Math.Log10(lowest) : lowest, chart.LogY ? Math.Log10(highest) : highest);
        if (chart.LogX)
            InPowersOfTen(plot.Axes.Bottom, plot.Axes.Bottom.Range.Span);
        if (chart.LogY)
            InPowersOfTen(plot.Axes.Left, plot.Axes.Left.Range.Span);
        if (chart.Curves.Length > 1)
            plot.ShowLegend(Edge.Bottom);
        else
            plot.HideLegend();
        return save(plot);
    }

    private static void Add(Plot plot, Chart chart, Curve curve)
    {
        static double Placed(double value, bool log) =>
            !log ? value
            : value > 0 ? Math.Log10(value)
            : double.NaN;
        var (x, y) = curve.Thinned();
        var drawn = plot.Add.Scatter(
            Array.ConvertAll(x, value => Placed(value, chart.LogX)),
            Array.ConvertAll(y, value => Placed(value, chart.LogY)),
            Color.FromHex(Chart.Colours[curve.Colour % Chart.Colours.Count])
        );
        drawn.LegendText = curve.Name;
        drawn.LineWidth = curve.Stroke switch
        {
            Stroke.Wide => 2.4f,
            Stroke.Line => 1.2f,
            Stroke.Dashes => 1.6f,
            _ => 0,
        };
        drawn.LinePattern = curve.Stroke == Stroke.Dashes ? LinePattern.Dashed : LinePattern.Solid;
        drawn.MarkerShape = curve.Stroke switch
        {
            Stroke.Markers => MarkerShape.FilledCircle,
            Stroke.OpenMarkers => MarkerShape.OpenCircle,
            _ => MarkerShape.None,
        };
    }

    private static void Add(Plot plot, Heat heat)
    {
        double Scaled(double value) =>
            !heat.AreErrors ? value
            : double.IsFinite(value) ? Math.Log10(value)
            : double.NaN;
        var cells = new double[heat.Y.Length, heat.X.Length];
        for (var j = 0; j < heat.Y.Length; j++)
            for (var i = 0; i < heat.X.Length; i++)
                cells[heat.Y.Length - 1 - j, i] = Scaled(heat.Values[j][i]);
        var map = plot.Add.Heatmap(cells);
        map.Colormap = heat.AreErrors ? new ScottPlot.Colormaps.Viridis() : new ScottPlot.Colormaps.Balance();
        map.ManualRange = new ScottPlot.Range(Scaled(heat.Lowest), Scaled(heat.Highest));
        var bar = plot.Add.ColorBar(map);
        bar.Label = heat.Label;
        if (heat.AreErrors)
            InPowersOfTen(bar.Axis, Math.Log10(heat.Highest / heat.Lowest));

        foreach (var (axis, labels) in new (IAxis, string[])[] { (plot.Axes.Bottom, heat.X), (plot.Axes.Left, heat.Y) })
        {
            var shown = labels.Index().Where(label => label.Index % (1 + labels.Length / 10) == 0).ToArray();
            axis.SetTicks([.. shown.Select(label => (double)label.Index)], [.. shown.Select(label => label.Item)]);
        }
    }

    private static void InPowersOfTen(IAxis axis, double decades) =>
        axis.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic
        {
            IntegerTicksOnly = decades >= 2,
            LabelFormatter = power => $"{Math.Pow(10, power):G2}".Replace("E-0", "e-").Replace("E+0", "e"),
        };

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex NotAWord();
}

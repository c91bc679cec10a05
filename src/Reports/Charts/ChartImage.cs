using System.Text;
using System.Xml.Linq;
using ScottPlot;

namespace LOpInf.Reports;

/// <summary>Draws a chart as a picture.</summary>
internal static class ChartImage
{
    // In pixels. At a page's text width, the PNG then has about 300 dots to the inch.
    private const int Width = 700;
    private const int Height = 420;
    private const int PngScale = 3;

    private const float TitleSize = 15;
    private const float LabelSize = 14;

    // As parts of the range of the curves, so that no point lies on the frame.
    private const double XMargin = 0.02;
    private const double YMargin = 0.06;

    // The first shade, the validation part, is narrow and so needs to be darker.
    private const double FirstShadeOpacity = 0.26;
    private const double ShadeOpacity = 0.1;

    // A curve and the grid show through its interval.
    private const double BandOpacity = 0.25;
    private const double HaloOpacity = 0.6;

    // More labels along a heat map would overlap.
    private const int MaxLabels = 10;

    // In pixels. No other line has this width.
    private const float DashWidth = 1.6f;
    private const string SvgDashes = "8 6";

    /// <summary>Skia prints a complaint for dashes in SVG, so they are drawn solid and then found by their width.</summary>
    public static byte[] Svg(Chart chart) => Draw(chart, 1, LinePattern.Solid, plot =>
        {
            var svg = XDocument.Parse(plot.GetSvgXml(Width, Height), LoadOptions.PreserveWhitespace);
            foreach (var line in svg.Descendants().Where(element => (float?)element.Attribute("stroke-width") == DashWidth))
                line.SetAttributeValue("stroke-dasharray", SvgDashes);
            return Encoding.UTF8.GetBytes($"{svg.Declaration}{svg.ToString(SaveOptions.DisableFormatting)}");
        });

    public static byte[] Png(Chart chart) =>
        Draw(chart, PngScale, LinePattern.Dashed, plot =>
            plot.GetImageBytes(PngScale * Width, PngScale * Height, ImageFormat.Png));

    private static byte[] Draw(Chart chart, int scale, LinePattern dashes, Func<Plot, byte[]> save)
    {
        SpareFont.UseIfNeeded();
        using var plot = new Plot { ScaleFactor = scale };
        plot.Title(chart.Title, TitleSize);
        plot.XLabel(chart.XLabel, LabelSize);
        plot.YLabel(chart.YLabel, LabelSize);
        foreach (var (k, shade) in chart.Shades.Index())
        {
            var opacity = k == 0 ? FirstShadeOpacity : ShadeOpacity;
            var span = plot.Add.HorizontalSpan(shade.From, shade.To, Colors.SlateGray.WithAlpha(opacity));
            span.LineWidth = 0;
            span.LegendText = shade.Caption;
        }
        foreach (var curve in chart.Curves)
            Add(plot, chart, curve, dashes);
        if (chart.HeatMap is { } heat)
            Add(plot, heat);
        plot.Axes.Margins(chart.HeatMap is null ? XMargin : 0, chart.HeatMap is null ? YMargin : 0);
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

    private static void Add(Plot plot, Chart chart, Curve curve, LinePattern dashes)
    {
        static double Placed(double value, bool log) =>
            !log ? value
            : value > 0 ? Math.Log10(value)
            : double.NaN;
        var (x, y) = curve.Thinned();
        x = Array.ConvertAll(x, value => Placed(value, chart.LogX));
        y = Array.ConvertAll(y, value => Placed(value, chart.LogY));
        var colour = Color.FromHex(Palette.Hex(curve.Colour));
        if (curve.Stroke == Stroke.Band)
        {
            var area = plot.Add.Polygon([.. x.Zip(y, (across, up) => new Coordinates(across, up))]);
            area.FillColor = colour.WithAlpha(BandOpacity);
            area.LineWidth = 0;
            area.LegendText = curve.Name;
            return;
        }

        var drawn = plot.Add.Scatter(x, y, curve.Stroke == Stroke.Halo ? colour.WithAlpha(HaloOpacity) : colour);
        drawn.LegendText = curve.Name;
        drawn.LineWidth = curve.Stroke switch
        {
            Stroke.Halo => 5.5f,
            Stroke.Wide => 2.4f,
            Stroke.Line => 1.2f,
            Stroke.Dashes => DashWidth,
            _ => 0,
        };
        drawn.LinePattern = curve.Stroke == Stroke.Dashes ? dashes : LinePattern.Solid;
        drawn.MarkerShape = curve.Stroke switch
        {
            Stroke.Markers => MarkerShape.FilledCircle,
            Stroke.OpenMarkers => MarkerShape.OpenCircle,
            _ => MarkerShape.None,
        };
    }

    private static void Add(Plot plot, HeatMap heat)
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
            var shown = labels.Index().Where(label => label.Index % (1 + labels.Length / MaxLabels) == 0).ToArray();
            axis.SetTicks([.. shown.Select(label => (double)label.Index)], [.. shown.Select(label => label.Item)]);
        }
    }

    private static void InPowersOfTen(IAxis axis, double decades) =>
        axis.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic
        {
            IntegerTicksOnly = decades >= 2,
            LabelFormatter = power => $"{Math.Pow(10, power):G2}".Replace("E-0", "e-").Replace("E+0", "e"),
        };
}

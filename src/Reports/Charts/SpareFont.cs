using ScottPlot;
using SkiaSharp;

namespace LOpInf.Reports;

/// <summary>A server or a container may have no fonts, and Skia would then leave out all text without a word.</summary>
internal static class SpareFont
{
    private const string Family = "DejaVu Sans";

    private static readonly string Place = Path.Combine(AppContext.BaseDirectory, "fonts", "DejaVuSans.ttf");
    private static readonly Lock Gate = new();

    public static void UseIfNeeded()
    {
        lock (Gate)
        {
            if (Fonts.Default == Family || SKTypeface.Default.GlyphCount > 0 || !File.Exists(Place))
                return;
            Fonts.AddFontFile(Family, Place);
            Fonts.AddFontFile(Family, Place, bold: true);
            Fonts.Default = Family;
        }
    }
}

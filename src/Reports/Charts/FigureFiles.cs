using System.Text.RegularExpressions;
using LOpInf.Formats;

namespace LOpInf.Reports;

/// <summary>A page's charts as files of their own, for papers.</summary>
internal static partial class FigureFiles
{
    // A title may hold a channel's name, of any length.
    private const int MaxTitleLength = 60;

    /// <summary>The points of each chart as CSV.</summary>
    public static IEnumerable<OutputFile> Tables(IEnumerable<Chart> charts, string subfolder = "") =>
        charts.Select((chart, k) => OutputFile.OfRows(Path.Combine(subfolder, $"{StemOf(chart, k)}.csv"), chart.ToRows()));

    /// <summary>SVG, PNG and CSV.</summary>
    public static void Write(IReadOnlyList<Chart> charts, string folder) =>
        OutputFile.WriteAll(folder, [.. Tables(charts), .. charts.SelectMany(Images)]);

    private static IEnumerable<OutputFile> Images(Chart chart, int place) =>
        [
            new($"{StemOf(chart, place)}.svg", stream => stream.Write(ChartImage.Svg(chart))),
            new($"{StemOf(chart, place)}.png", stream => stream.Write(ChartImage.Png(chart))),
        ];

    /// <summary>Of a title, only letters and digits reach a file's name.</summary>
    private static string StemOf(Chart chart, int place)
    {
        var words = NotAWord().Replace(chart.Title.ToLowerInvariant(), "-");
        return $"{place + 1:00}-{Table.Excerpt(words, MaxTitleLength).Trim('-')}";
    }

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex NotAWord();
}

using System.Text.RegularExpressions;

namespace LOpInf.Formats;

/// <summary>Finds the settings in the lines above a table.</summary>
internal static partial class HeaderSettings
{
    // Longer lines are the names of many channels.
    private const int MaxLineLength = 1000;

    /// <summary>A name is followed by its value, as in "DT= .002 SEC", or stands above it where no column is.</summary>
    /// <param name="width">The cells of a row.</param>
    public static Setting[] Of(string[][] above, int width)
    {
        List<Setting> settings = [];
        foreach (var (line, cells) in above.Index().Where(line => line.Item.Sum(cell => cell.Length + 1) < MaxLineLength))
        {
            settings.AddRange(In(string.Join('\t', cells)));
            var below = above.ElementAtOrDefault(line + 1) ?? [];
            for (var column = width; column < Math.Min(cells.Length, below.Length); column++)
                settings.AddRange(In($"{cells[column]}\t{below[column]}"));
        }
        return [.. settings];
    }

    private static IEnumerable<Setting> In(string line)
    {
        foreach (Match match in NameAndNumber().Matches(line))
        {
            var number = Dialect.Blanks.Number(match.Groups["number"].Value.Replace(',', '.'));
            var unit = match.Groups["bracket"].Success ? match.Groups["bracket"].Value : match.Groups["unit"].Value;

            // A word in the next cell may be the name of the next setting. An unknown word in the same cell is its unit.
            var next = match.Groups["next"].Value;
            var isUnit = Units.IsKnown(next) || next.EndsWith("Hz", StringComparison.OrdinalIgnoreCase) || next.Contains('/');
            yield return new(match.Groups["name"].Value, number, unit == "" && isUnit ? next : unit);
        }
        if (UnitOfTime().Match(line) is { Success: true } stated)
            yield return new(stated.Groups["name"].Value, double.NaN, stated.Groups["unit"].Value);
    }

    // A comma before three digits may part thousands, so such a number is not taken.
    [GeneratedRegex(
        """
            (?<![\p{L}0-9_])(?<name>\p{L}[\p{L}_]*0?(\ \p{L}[\p{L}_]*){0,3}) \ *([(\[](?<bracket>[^()\[\]]{1,12})[)\]])? [\ \t:=]+
            (?![1-9][0-9]{0,2},[0-9]{3}(?![0-9]))
            (?<number>(?>[-+]?([0-9]+([.,][0-9]+|\.)?|\.[0-9]+)([eE][-+]?[0-9]+)?))(?![-:./][0-9]|\ [0-9])
            (\ *(?<unit>(?>[\p{L}/]+))(?!\ *[:=]) | (?=\t(?<next>[\p{L}/]+)(\t|$)))?
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex NameAndNumber();

    [GeneratedRegex(
        @"^(?<name>\p{L}+[ _]?units?)[ \t:=]+(?<unit>\p{L}+)\s*$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex UnitOfTime();
}

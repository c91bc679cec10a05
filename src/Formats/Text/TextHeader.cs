using System.Text.RegularExpressions;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>Finds the names and units of a text table's columns.</summary>
internal static partial class TextHeader
{
    /// <summary>The last line above the data with a cell for each column is the header, unless it holds the units.</summary>
    public static Channel[] Columns(string[][] above, int width, Dialect dialect, Action<string> note)
    {
        if (dialect.Separator == ' ')
            above = [.. above.Select(cells => Rejoined(cells) is var joined && joined.Length == width ? joined : cells)];
        var fitting = above
            .Where(cells => cells.Length >= width && (dialect.Separator != ' ' || cells.Length == width))
            .ToArray();
        if (fitting.Length == 0)
        {
            if (above.Length > 0)
                note($"no line above the data has a name for each of its {width} columns, so the channels are numbered.");
            return Table.Unnamed(width);
        }

        var hasUnits = fitting.Length > 1 && 2 * fitting[^1].Count(Unit().IsMatch) > fitting[^1].Length;
        var names = fitting[hasUnits ? ^2 : ^1];
        return
        [
            .. names
                .Take(Math.Max(width, Array.FindLastIndex(names, name => name.Length > 0) + 1))
                .Select(
                    (name, i) =>
                        ChannelOf(
                            Csv.Unguarded(name),
                            hasUnits ? fitting[^1].ElementAtOrDefault(i)?.Trim('[', ']', '(', ')') ?? "" : ""
                        )
                ),
        ];
    }

    /// <summary>A unit that is given apart comes first. What stands in brackets is then part of the name, unless it is that unit.</summary>
    public static Channel ChannelOf(string label, string unit) =>
        ChannelOf(label) is var own && (unit is "" or "-" || own.Unit == unit) ? own : new Channel(label, unit);

    /// <summary>"mid [mm]" and "mid (mm)" are the channel mid in mm.</summary>
    private static Channel ChannelOf(string label)
    {
        var open =
            label.EndsWith(']') ? label.LastIndexOf('[')
            : label.EndsWith(')') ? label.LastIndexOf('(')
            : -1;
        var unit = open > 0 ? label[(open + 1)..^1] : "";

        // Without a blank before it, x(3) and x[3] are names.
        return
            open > 0
            && (
                label[open - 1] == ' '
                || (unit.Length > 0 && (label[open] == '[' ? !unit.All(char.IsAsciiDigit) : Unit().IsMatch(unit)))
            )
            ? new Channel(label[..open].TrimEnd(), unit)
            : new Channel(label, "");
    }

    private static string[] Rejoined(string[] words) =>
        [.. NameAndUnit().Matches(string.Join(' ', words)).Select(match => match.Value)];

    [GeneratedRegex(@"\S+( [\[(][^\])]{0,40}[\])])?")]
    private static partial Regex NameAndUnit();

    [GeneratedRegex(@"^(|-|\[.*\]|\(.*\)|([kcmuµμn]?(m|s|sec|g|N|V|Pa|Hz|rad)|seconds?|min|in|deg|°|%|px)(/s(\^?2|²)?)?)$")]
    private static partial Regex Unit();
}

using System.IO.Enumeration;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>Turns the user's lists of records and channels into indices.</summary>
internal static class Selection
{
    public static int[] Records(IReadOnlyList<string>? wanted, int count) =>
        wanted is null
            ? [.. Enumerable.Range(0, count)]
            :
            [
                .. wanted
                    .SelectMany(item =>
                        Numbered(item, count)
                        ?? throw new InputException(
                            $"--records has '{item}', but the data holds {count} record(s). Give numbers or ranges from 1 to {count}."
                        )
                    )
                    .Distinct(),
            ];

    public static int[] Channels(
        IReadOnlyList<string>? wanted,
        Channel[] channels,
        string source,
        string option = "--channels"
    ) =>
        wanted is null
            ? [.. Enumerable.Range(0, channels.Length)]
            :
            [
                .. wanted
                    .SelectMany(item =>
                        Matching(item, channels) is [_, ..] found
                            ? found
                            : throw new InputException(
                                $"{source}: it has no channel '{item}'.{Suggestion(channels, item)} "
                                    + $"Give {option} numbers from 1 to {channels.Length}, or names among {List(channels)}."
                            )
                    )
                    .Distinct(),
            ];

    /// <summary>
    /// The channels that one item of a list means. A name comes before a number, so that a channel can be called "3".
    /// </summary>
    public static int[] Matching(string item, Channel[] channels)
    {
        int[]? Where(Func<Channel, bool> test) =>
            Enumerable.Range(0, channels.Length).Where(i => test(channels[i])).ToArray() is [_, ..] found ? found : null;

        return Where(channel => channel.Name == item || channel.Label == item)
            ?? Numbered(item, channels.Length)?.ToArray()
            ?? Where(channel => FileSystemName.MatchesSimpleExpression(item, channel.Name, ignoreCase: false))
            ?? [];
    }

    /// <summary>Which of the parts of a file to read: the one that --var names, the usual one, or the only one.</summary>
    public static int Variable(DataFile file, (string Name, string What)[] parts, string? usual = null)
    {
        if (parts.Length == 0)
            throw file.Refusal("it holds no samples. Save it again with its data.");
        foreach (var (name, what) in parts.Length > 1 ? parts : [])
            file.Options.Found(Table.Printable(name), what);
        var wanted = file.Options.Variables is { } names ? string.Join(',', names) : null;

        // Case counts only where it must, as between the fields u and U.
        int Find(StringComparison comparison) => Array.FindIndex(parts, part => part.Name.Equals(wanted ?? usual, comparison));
        var found = Find(StringComparison.Ordinal) is >= 0 and var exact ? exact : Find(StringComparison.OrdinalIgnoreCase);
        if (found < 0 && (wanted is not null || parts.Length > 1))
        {
            var listed = string.Join("; ", parts.Take(12).Select(part => $"--var {Table.Printable(part.Name)} ({part.What})"));
            throw file.Choice(
                $"{(wanted is null ? "it has several parts that could be the data" : $"it has no part '{wanted}'")}. Choose one: {listed}."
            );
        }
        if (wanted is null && (parts.Length > 1 || (usual is not null && found < 0)))
            file.Note($"the data is its {parts[Math.Max(0, found)].Name}.");
        return Math.Max(0, found);
    }

    public static string Suggestion(Channel[] channels, string word) =>
        Spelling.suggestion(channels.Select(channel => Table.Excerpt(channel.Name)), word);

    public static string List(Channel[] channels) =>
        string.Join(", ", channels.Take(12).Select(channel => $"'{Table.Excerpt(channel.Name)}'"))
        + (channels.Length > 12 ? ", ..." : "");

    private static IEnumerable<int>? Numbered(string item, int count)
    {
        var ends = item.Split('-', 2);
        return
            int.TryParse(ends[0], out var first)
            && int.TryParse(ends[^1], out var last)
            && 1 <= first
            && first <= last
            && last <= count
            ? Enumerable.Range(first - 1, last - first + 1)
            : null;
    }
}

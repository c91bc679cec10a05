using System.Text.RegularExpressions;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>
/// Abaqus' XY reports: tables whose first column is headed X. Long names take several lines, centred over their column.
/// </summary>
internal static partial class AbaqusReport
{
    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head.IndexOf("\n        "u8) >= 0
        && head.IndexOf("        X  "u8) is > 0 and var at
        && head[..at].TrimEnd((byte)' ') is [.., (byte)'\n']
        && head.TrimStart((byte)' ') is [(byte)'\r' or (byte)'\n', ..];

    public static IReadOnlyList<Table> Read(DataFile file)
    {
        var (lines, traces, header) = (Lines.Of(file), new List<Trace>(), new List<string>());
        bool IsRow(int line) =>
            line < lines.Count
            && header is [.., _]
            && header.Exists(IsHeading)
            && double.IsFinite(Dialect.Blanks.Number(Words(lines.Text(line))[0].Text));

        for (var line = 0; line < lines.Count;)
        {
            if (!IsRow(line))
            {
                var text = lines.Text(line++);
                if (Words(text) is not [] and not [("MINIMUM" or "MAXIMUM" or "TOTAL" or "AT", _), ..])
                    header.Add(text);
                continue;
            }

            var (centres, rows) = (Words(lines.Text(line)).Select(word => word.Centre).ToArray(), new List<double[]>());
            for (; IsRow(line); line++)
            {
                rows.Add(new double[centres.Length]);
                if (TextTable.Parse(lines[line], Dialect.Blanks, rows[^1]) != centres.Length)
                    throw lines.Fault(line, $"does not have {centres.Length} cells");
            }

            // The end of one step is printed again as the start of the next.
            var printed = rows.Count;
            rows = [.. rows.Where((row, k) => k + 1 == printed || rows[k + 1][0] != row[0])];
            if (rows.Count < printed)
                file.Note($"{printed - rows.Count} time(s) stand twice, where steps meet. The later row is taken.");
            foreach (var (column, name) in Names(header, centres).Index().Skip(1))
            {
                // A curve has NoValue at the times of the others.
                var own = rows.FindAll(row => !double.IsNaN(row[column]));
                var channel = new Channel(name, "", null, QuantityOf(name));
                traces.Add(new(channel, new([.. own.Select(row => row[0])], "X", "s"), [.. own.Select(row => row[column])]));
            }
            header.Clear();
        }
        return Traces.Tables(file, traces);
    }

    private static Quantity QuantityOf(string name) =>
        OutputVariable().Match(name).Groups["kind"].Value switch
        {
            "V" => Quantity.Velocity,
            "A" => Quantity.Acceleration,
            _ => Quantity.Displacement,
        };

    /// <summary>Abaqus' own names of curves, such as "V:V2 PI: BEAM-1 N: 7" and "A3 N: 7 NSET TIP".</summary>
    [GeneratedRegex(@"^_?(?<kind>[VA])R?(:[VA]R?[123]\b|[123] (PI|N):)")]
    private static partial Regex OutputVariable();

    private static bool IsHeading(string line) => Words(line) is [("X", _), ..];

    private static string[] Names(List<string> header, double[] centres)
    {
        var heading = Words(header.FindLast(IsHeading)!);
        if (header.Count == 1 && heading.Length == centres.Length)
            return [.. heading.Select(word => word.Text)];
        var words = header
            .TakeLast(8)
            .SelectMany(Words)
            .ToLookup(word => Array.IndexOf(centres, centres.MinBy(centre => Math.Abs(centre - word.Centre))), word => word.Text);
        return [.. centres.Select((_, column) => words.Contains(column) ? string.Join(' ', words[column]) : $"q{column}")];
    }

    private static (string Text, double Centre)[] Words(string line)
    {
        List<(string, double)> words = [];
        foreach (var range in line.AsSpan().SplitAny(" \t"))
            if (range.End.Value > range.Start.Value)
                words.Add((line[range], (range.Start.Value + range.End.Value) / 2.0));
        return [.. words];
    }
}

using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>Reads a table of numbers from text: titles, a header and a row of units if there are any, then the rows.</summary>
internal static partial class TextTable
{
    private const int LargestFile = 1_000_000_000;
    private const int SampledLines = 16;

    public static IReadOnlyList<Table> Read(Stream stream, string path, DataOptions options)
    {
        var text = Decode(stream, path);
        var lines = Lines(text);
        if (lines.Count == 0) throw new InputException($"{path}: the file is empty, apart from blanks. Save or copy it again.");

        var dialect = Dialect.Of([.. Enumerable.Range(1, SampledLines).Select(k => text[lines[k * (lines.Count - 1) / SampledLines].Text])]);
        List<Range> cells = [];
        string[] Cells(int line)
        {
            var content = IsComment(line) ? text[lines[line].Text].TrimStart().TrimStart('#', '%') : text[lines[line].Text];
            dialect.Split(content, cells);
            return [.. cells.Select(cell => Dialect.Unquoted(content.AsSpan(cell)).ToString().Replace("\"\"", "\""))];
        }

        bool IsComment(int line) => text.AsSpan(lines[line].Text).TrimStart() is ['#' or '%', ..] content && !SpreadsheetError().IsMatch(content);
        bool IsNumber(string cell) => !double.IsNaN(dialect.Number(cell));

        // Names may be numbers, but not the first: that of the time, or an empty one over a row counter.
        bool IsData(int line) => !IsComment(line) && Cells(line) is [var first, .. var rest]
            && (IsNumber(first) || (line > 0 && rest.Length > 0 && rest.All(IsNumber) && HasNamesBefore(line, rest.Length + 1)));
        bool HasNamesBefore(int line, int count) => Cells(line - 1) is var names && names.Length == count && !names.Any(IsNumber) && count > 2;

        var start = Enumerable.Range(0, lines.Count).FirstOrDefault(IsData, -1);
        if (start < 0)
            throw new InputException($"{path}: it holds no samples: no row starts with a number. Give a table of time and channels, or a .npy file.");

        int[] rows = [.. Enumerable.Range(start, lines.Count - start).Where(line => !IsComment(line))];
        var width = rows.Take(SampledLines).Select(line => Array.FindLastIndex(Cells(line), cell => cell.Length > 0) + 1).Max();
        var columns = Columns([.. Enumerable.Range(0, start).TakeLast(8).Select(Cells)], width, dialect, note => options.Note($"{path}: {note}"));
        width = columns.Length;
        if ((long)rows.Length * width > text.Length + 1)
            throw new InputException($"{path}, line {lines[start].Number}: the first rows have {width} cells, but later ones far fewer. Mend the file.");

        var values = new double[rows.Length * width];
        foreach (var (row, line) in rows.Index())
        {
            var content = text.AsSpan(lines[line].Text);
            dialect.Split(content, cells);
            while (cells.Count > width && Dialect.Unquoted(content[cells[^1]]).IsEmpty) cells.RemoveAt(cells.Count - 1);
            if (cells.Count != width)
            {
                throw new InputException(
                    $"{path}, line {lines[line].Number}: it has {cells.Count} cells, but the table has {width} columns. Mend or delete that line.");
            }
            for (var column = 0; column < width; column++) values[row * width + column] = dialect.Number(content[cells[column]]);
        }

        var table = new Table(path, columns, new Sheet(values, width), row => $"line {lines[rows[row]].Number}") { TextOf = (row, column) => Cells(rows[row])[column] };
        return [WithoutRowCounter(table, options)];
    }

    private static string Decode(Stream stream, string path)
    {
        if (stream.Length > LargestFile) throw new InputException($"{path}: it is over the limit of 1 GB for text. Save it as .npy.");
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        var encoding = bytes switch
        {
            [0xff, 0xfe, 0, 0, ..] => Encoding.UTF32,
            [0xff, 0xfe, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xfe, 0xff, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };
        var text = encoding.GetString(bytes).TrimStart('\ufeff').TrimEnd('\x1a', '\0');
        return text.AsSpan(0, Math.Min(text.Length, 4096)).Contains('\0')
            ? throw new InputException($"{path}: it is neither a text table nor a .npy file. Save it as one of those.")
            : text;
    }

    /// <summary>The lines that hold more than blanks and separators.</summary>
    private static List<(int Number, Range Text)> Lines(string text)
    {
        List<(int, Range)> lines = [];
        for (int start = 0, number = 1; start < text.Length; number++)
        {
            var length = text.AsSpan(start).IndexOfAny('\r', '\n') is >= 0 and var found ? found : text.Length - start;
            if (text.AsSpan(start, length).ContainsAnyExcept(" \t,;\"")) lines.Add((number, start..(start + length)));
            start += length + (text.AsSpan(start + length).StartsWith("\r\n") ? 2 : 1);
        }
        return lines;
    }

    /// <summary>The last line above the data with a cell for each column is the header, unless it holds the units.</summary>
    private static Channel[] Columns(string[][] above, int width, Dialect dialect, Action<string> note)
    {
        if (dialect.Separator == ' ') above = [.. above.Select(cells => BlankSeparatedName().Matches(string.Join(' ', cells)).Select(m => m.Value).ToArray() is var joined && joined.Length == width ? joined : cells)];
        var fitting = above.Where(cells => cells.Length >= width && (dialect.Separator != ' ' || cells.Length == width)).ToArray();
        if (fitting.Length == 0)
        {
            if (above.Length > 0) note($"no line above the data has a name for each of its {width} columns, so the channels are numbered.");
            return [.. Enumerable.Repeat(new Channel("", ""), width)];
        }

        var hasUnits = fitting.Length > 1 && 2 * fitting[^1].Count(cell => Unit().IsMatch(cell)) > fitting[^1].Length;
        var names = fitting[hasUnits ? ^2 : ^1];
        return [.. names.Take(Math.Max(width, Array.FindLastIndex(names, name => name.Length > 0) + 1)).Select((name, i) =>
        {
            var parts = NameAndUnit().Match(Csv.Unguarded(string.Concat(name.Where(c => !char.IsControl(c)))));
            var unit = hasUnits ? fitting[^1].ElementAtOrDefault(i)?.Trim('[', ']', '(', ')') : null;
            return new Channel(parts.Groups["name"].Value, unit ?? parts.Groups["unit"].Value);
        })];
    }

    private static Table WithoutRowCounter(Table table, DataOptions options)
    {
        var width = table.Columns.Length;
        var counts = width > 2 && table.Columns[1].Name.Length > 0 && CounterName().IsMatch(table.Columns[0].Name)
            && table.Column(0).Index().All(row => row.Item == table[0, 0] + row.Index);
        if (!counts) return table;
        options.Note($"{table.Source}: the first column only counts the rows, so it is left out.");
        return table with
        {
            Columns = table.Columns[1..],
            Cells = table.Cells.WithoutFirstColumn(),
            TextOf = (row, column) => table.TextOf!(row, column + 1),
        };
    }

    [GeneratedRegex(@"^(?<name>.*?)(\s*\[(?<unit>[^\[\]]*)\]|\s+\((?<unit>[^()]*)\))?$")]
    private static partial Regex NameAndUnit();

    [GeneratedRegex(@"\S+( [\[(][^\])]*[\])])?")]
    private static partial Regex BlankSeparatedName();

    [GeneratedRegex(@"^(|-|\[.*\]|\(.*\)|([kcmuµμn]?(m|s|sec|g|N|V|Pa|rad)|seconds?|in|deg|°|%|px)(/s(\^?2|²)?)?)$")]
    private static partial Regex Unit();

    [GeneratedRegex(@"^#(N/A|[A-Z/0]+[!?])")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex(@"^(|index|sample|row|frame|no\.?|#|Unnamed: 0)$", RegexOptions.IgnoreCase)]
    private static partial Regex CounterName();
}

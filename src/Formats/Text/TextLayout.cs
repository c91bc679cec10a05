using System.Runtime.CompilerServices;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>Finds the rows of a table among titles, settings, comments, page headers and a footer.</summary>
internal sealed class TextLayout(DataFile file, Lines lines, Dialect dialect, RowShape usual)
{
    // A line of names this far above the first row, or less, is its header.
    private const int HeaderLines = 8;

    // Fewer rows than this above a line of names are settings, not a table of their own.
    private const int MinRows = 8;

    /// <param name="separator">Null where it is not known yet.</param>
    public static bool IsComment(ReadOnlySpan<byte> line, char? separator) =>
        line.TrimStart(" \t"u8) switch
        {
            [(byte)'#', .. var rest] => !IsSpreadsheetError(rest),
            [(byte)'%' or (byte)'!', ..] or [(byte)'/', (byte)'/', ..] => true,
            [(byte)';', .. var rest] => separator is not (';' or null) || (rest is [(byte)' ', ..] && !rest.Contains((byte)';')),
            _ => false,
        };

    /// <summary>The line of the first row. All above it is the header.</summary>
    public int Start()
    {
        var start = NextRow(0);
        while (NamesAfterFewRows(start) is { } names && NextRow(names) is var later && later < lines.Count)
        {
            file.Note($"the numbers above the names in line {lines.NumberOf(names)} are taken as settings.");
            start = later;
        }
        if (start == lines.Count)
            throw NoSamples(file);

        // Between the names and the first sound row may stand rows with a bad cell, which must not pass for a title.
        var top = start;
        while (top > 0 && IsFlawedRow(top - 1))
            top--;
        var hasNames = Enumerable.Range(0, top).TakeLast(HeaderLines).Any(IsNames);
        start = hasNames ? top : start;
        if (start > 0 && IsStub(start - 1))
            file.Note($"line {lines.NumberOf(start - 1)} has too few cells to be a row, and is left out.");
        return start;
    }

    /// <summary>The lines of all rows.</summary>
    /// <param name="names">The line of the columns' names, which may come again on each page.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<int> Rows(int start, int? names)
    {
        var end = End(start);
        List<int> rows = new(end - start);
        for (var line = start; line < end; line++)
        {
            if (BeginsWithNumber(lines[line]))
            {
                rows.Add(line);
                continue;
            }
            var next = line + 1;
            while (next < end && !BeginsWithNumber(lines[next]))
                next++;
            rows.AddRange(RowsAmong([.. Enumerable.Range(line, next - line)], names));
            line = next - 1;
        }
        return rows;
    }

    /// <summary>The first row that is further from the one before than rows usually are. Files may be double-spaced.</summary>
    public int? FirstAfterBreak(List<int> rows)
    {
        int Distance(int row) => lines.NumberOf(rows[row]) - lines.NumberOf(rows[row - 1]);
        for (var row = 2; row < rows.Count; row++)
            if (Distance(row) != Distance(1))
                return Distance(row) > Distance(1) ? row : 1;
        return null;
    }

    public static InputException NoSamples(DataFile file) =>
        file.Refusal("it holds no samples: no line is a row of numbers. Give a table of time and channels.");

    // As in #DIV/0! and #N/A.
    private static bool IsSpreadsheetError(ReadOnlySpan<byte> afterMark) =>
        afterMark.StartsWith("N/A"u8)
        || (
            afterMark.TrimStart("ABCDEFGHIJKLMNOPQRSTUVWXYZ/0"u8) is [(byte)'!' or (byte)'?', ..] rest
            && rest.Length < afterMark.Length
        );

    private bool IsComment(int line) => IsComment(lines[line], dialect.Separator);

    private RowShape ShapeOf(int line) => RowShape.Of(lines[line], dialect, usual.Anchor);

    private ReadOnlySpan<byte> AnchorOf(ReadOnlySpan<byte> line) => TextCells.At(line, dialect, usual.Anchor);

    /// <summary>A quick test, since every line takes it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool BeginsWithNumber(ReadOnlySpan<byte> line)
    {
        var text = dialect.Separator == '\t' ? line : CellsOfLine.WithoutBlanks(line);
        if (usual.Anchor == 0 && text is [>= (byte)'0' and <= (byte)'9', ..] or [(byte)'-', >= (byte)'0' and <= (byte)'9', ..])
            return true;
        return !IsComment(line, dialect.Separator) && dialect.IsNumeric(AnchorOf(line));
    }

    private bool IsRow(int line) =>
        !IsComment(line)
        && ShapeOf(line) is var shape
        && shape.Anchor == usual.Anchor
        && shape.Cells >= usual.Filled
        && shape.Words <= shape.Numbers + usual.Words;

    /// <summary>Whether it has the cells of a row and some number, and no label where rows have their first number.</summary>
    private bool IsFlawedRow(int line) =>
        !IsComment(line)
        && ShapeOf(line) is { Anchor: >= 0 } shape
        && shape.Cells >= usual.Filled
        && (
            shape.Anchor == usual.Anchor
                ? dialect.Separator != ' ' || IsRow(line)
                : AnchorOf(lines[line]) is var cell && (cell.StartsWith("#"u8) || double.IsNaN(dialect.Number(cell)))
        );

    /// <summary>Whether it is the beginning or the end of a row.</summary>
    private bool IsStub(int line) =>
        !IsComment(line)
        && ShapeOf(line) is var shape
        && shape.Anchor == usual.Anchor
        && shape.Cells < usual.Filled
        && shape.Words <= 1;

    private bool IsNames(int line) =>
        ShapeOf(line) is var shape
        && shape.Anchor < 0
        && shape.Filled >= usual.Filled
        && !double.IsNaN(dialect.Number(TextCells.At(lines[line], dialect, usual.Filled - 1)));

    private int NextRow(int line)
    {
        while (line < lines.Count && !IsRow(line))
            line++;
        return line;
    }

    /// <summary>A line of names below the first few rows, unless the same names stand above them too.</summary>
    private int? NamesAfterFewRows(int start)
    {
        var rows = 0;
        for (var line = start; line < lines.Count && rows < MinRows; line++)
        {
            if (IsRow(line))
                rows++;
            else if (!IsComment(line) && usual.Filled > 1 && IsNames(line))
                return Enumerable.Range(0, start).Any(above => IsSame(above, line)) || lines.Count - line <= rows ? null : line;
        }
        return null;
    }

    private bool IsSame(int line, int other) => lines[line].Trim(" \t\f"u8).SequenceEqual(lines[other].Trim(" \t\f"u8));

    /// <summary>The line after the last row.</summary>
    private int End(int start)
    {
        var end = lines.Count;
        while (end > start + 1 && !IsRow(end - 1))
            end--;
        while (end < lines.Count && (IsComment(end) || IsFlawedRow(end) || IsStub(end)))
            end++;
        if (end < lines.Count)
            file.Note($"the table ends before line {lines.NumberOf(end)}, '{Excerpt(end)}'. What follows is left out.");
        return end;
    }

    private string Excerpt(int line) => Table.Excerpt(lines.Text(line).Replace('\t', ' ').Trim());

    /// <summary>Of lines that stand between rows, those that are rows with a bad first cell.</summary>
    private int[] RowsAmong(int[] between, int? names)
    {
        if (names is { } header && between.Any(line => IsSame(line, header)))
            return [];
        int[] rows = [.. between.Where(line => !IsComment(line))];
        foreach (var line in rows.Where(line => ShapeOf(line).Cells < usual.Filled || (IsNames(line) && usual.Filled > 1)))
        {
            throw new InputException(
                $"{file.Path}, line {lines.NumberOf(line)}: '{Excerpt(line)}' stands between the rows, but is no row, comment or "
                    + "repeated header. Delete it, give each table a file of its own, or export a plain table from the program."
            );
        }
        return rows;
    }
}

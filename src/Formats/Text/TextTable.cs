using System.Runtime.CompilerServices;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>Reads a table from text in stages: its dialect, the shape and place of its rows, their header and cells.</summary>
internal sealed class TextTable(DataFile file, Lines lines, Dialect dialect, RowShape usual)
{
    // About a millisecond of parsing.
    private const int CellsPerTask = 1 << 15;

    // Names are looked for in this many lines above the table, since a page of each channel's settings may follow them.
    private const int HeaderLines = 48;

    // Settings are looked for in this many.
    private const int SettingsLines = 200;

    /// <param name="dialect">Null finds it from the lines.</param>
    public static Table Read(DataFile file, Lines lines, Dialect? dialect = null)
    {
        lines = JoinedCells.Parted(lines);
        dialect ??= Dialect.Of(lines, RowShape.Sample(lines));
        var usual = RowShape.Usual(lines, dialect) ?? throw TextLayout.NoSamples(file);
        Limits.Checked(usual.Cells, Limits.Channels, "channels");
        return new TextTable(file, lines, dialect, usual).Read();
    }

    /// <summary>Parses the cells of a line, and returns their number, without empty ones beyond the row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Parse(ReadOnlySpan<byte> line, Dialect dialect, Span<double> row)
    {
        int count = 0,
            column = 0;
        foreach (var cell in dialect.Split(line))
        {
            if (column < row.Length)
                row[column] = dialect.Number(cell);
            if (column < row.Length || !Dialect.Unquoted(cell).IsEmpty)
                count = column + 1;
            column++;
        }
        return count;
    }

    private Table Read()
    {
        var layout = new TextLayout(file, lines, dialect, usual);
        var start = layout.Start();
        var header = Header(start);
        if (header.Names is null && NumberedHeader.IsAt(start, lines, dialect))
            header = Header(++start);
        var stated = StatedIn(Enumerable.Range(0, start).TakeLast(SettingsLines));
        var rows = layout.Rows(start, header.Names);
        if (WrappedSeries.Read(file, lines, rows, dialect, stated) is { } series)
            return series;
        if (CutRow.IsCut(lines, rows, dialect, usual))
        {
            file.Note($"warning: the last line, line {lines.NumberOf(rows[^1])}, is cut short, and is left out.");
            rows.RemoveAt(rows.Count - 1);
        }

        NoteDoubts(header, start);
        var cells = new TextCells(lines, rows, dialect);
        var values = Values(rows);
        var table = new Table(file.Path, header.Columns, new Sheet(values, usual.Cells))
        {
            Stated = stated,
            FirstAfterBreak = () => layout.FirstAfterBreak(rows),
            PlaceOf = row => $"line {lines.NumberOf(rows[row])}",
            TextOf = cells.Text,
        };
        return SidewaysTable.Upright(file, cells.WithWordsRead(table, values));
    }

    private void NoteDoubts(TextHeader header, int start)
    {
        bool IsAlmostRow(RowShape shape) => shape.Anchor == usual.Anchor + 1 && shape.Numbers >= usual.Numbers - 1;
        if (header.Names is null && Enumerable.Range(0, start).Any(line => RowShape.Of(lines[line], dialect).Anchor != 0))
            file.Note($"no line above the data has a name for each of its {usual.Filled} columns, so the channels are numbered.");
        if (header.Names < start - 1 && IsAlmostRow(RowShape.Of(lines[start - 1], dialect)))
            file.Note($"line {lines.NumberOf(start - 1)} has numbers but begins with a word, so it is taken as settings.");
        if (lines.GuessedCodePage)
            file.Note("its text is not Unicode, and is read as Windows-1252.");
    }

    private ReadOnlySpan<byte> Uncommented(int line) =>
        TextLayout.IsComment(lines[line], dialect.Separator) ? lines[line].TrimStart(" \t"u8).TrimStart("#%;!/"u8) : lines[line];

    private TextHeader Header(int start)
    {
        var top = Math.Max(0, start - HeaderLines);
        (string, string[]) LineOf(int line)
        {
            // The words of "Sample Rate 500" are no names, though there may be one for each column.
            var isSetting = dialect.Separator == ' ' && StatedIn([line]).Step is not null;
            return isSetting ? ("", []) : (Lines.Decode(Uncommented(line)), lines.Cells(Uncommented(line), dialect));
        }

        double FirstCell(int line) => line < lines.Count ? dialect.Number(lines.Cells(lines[line], dialect)[0]) : double.NaN;
        var isIndexed = FirstCell(start) is 0 or 1 && FirstCell(start + 1) == FirstCell(start) + 1;
        var header = TextHeader.Of([.. Enumerable.Range(top, start - top).Select(LineOf)], usual, dialect, isIndexed);
        return header with { Names = top + header.Names };
    }

    /// <summary>The blanks in a setting's name do not separate cells.</summary>
    private StatedSampling StatedIn(IEnumerable<int> above)
    {
        string[] CellsOf(int line) =>
            dialect.Separator == ' ' ? [Lines.Decode(Uncommented(line)).Trim()] : lines.Cells(Uncommented(line), dialect);
        return StatedSampling.Of(HeaderSettings.Of([.. above.Select(CellsOf)], usual.Filled));
    }

    private double[] Values(List<int> rows)
    {
        var width = usual.Cells;
        if ((long)rows.Count * width > Math.Min(Limits.Numbers, 2L * lines.Bytes))
            throw file.Refusal($"some rows have {width} cells, but most have far fewer. Mend the file.");
        var values = GC.AllocateUninitializedArray<double>(rows.Count * width);
        var length = Math.Max(1, CellsPerTask / width);
        Kernels.Concurrent.Map([.. Enumerable.Range(0, (rows.Count + length - 1) / length)], Environment.ProcessorCount, task =>
        {
            for (var row = task * length; row < Math.Min(rows.Count, (task + 1) * length); row++)
            {
                var cells = values.AsSpan(row * width, width);
                if (Parse(lines[rows[row]], dialect, cells) is var count && count != width)
                    Complete(rows[row], count, cells);
            }
            return task;
        });
        return values;
    }

    /// <summary>A row may lack empty cells at its end, or have a remark there. Anything else shifts its numbers.</summary>
    private void Complete(int line, int count, Span<double> cells)
    {
        var isShort = count < cells.Length;
        if (isShort ? count < usual.Filled : dialect.IsNumeric(TextCells.At(lines[line], dialect, cells.Length)))
        {
            throw new InputException(
                $"{file.Path}, line {lines.NumberOf(line)}: it has {count} cells, but the table has {usual.Filled} columns. "
                    + "Mend or delete that line."
            );
        }
        cells[Math.Min(count, cells.Length)..].Fill(double.NaN);
    }
}

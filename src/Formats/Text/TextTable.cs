using System.Runtime.CompilerServices;
using System.Text;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>Reads a table of numbers from text: titles, a header and a row of units if there are any, then the rows.</summary>
internal sealed class TextTable(DataFile file, Lines lines, Dialect dialect)
{
    private const int SampledLines = 16;
    private const int HeaderLines = 8;
    private const int CellsPerTask = 1 << 20;

    private static readonly string[] CounterNames = ["", "index", "sample", "row", "frame", "no", "no.", "#", "unnamed: 0"];

    /// <param name="dialect">Null finds it from the lines.</param>
    public static Table Read(DataFile file, Lines lines, Dialect? dialect = null)
    {
        var sample = new int[SampledLines];
        for (var k = 0; k < SampledLines; k++)
            sample[k] = (int)((k + 1L) * (lines.Count - 1) / SampledLines);
        return new TextTable(file, lines, dialect ?? Dialect.Of(lines, sample)).Read();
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
        var start = 0;
        while (start < lines.Count && !IsData(start))
            start++;
        if (start == lines.Count)
            throw file.Refusal("it holds no samples: no row starts with a number. Give a table of time and channels.");

        List<int> rows = new(lines.Count - start);
        List<string[]> above = [];
        var width = 0;
        for (var line = Math.Max(0, start - HeaderLines); line < lines.Count; line++)
        {
            if (line < start)
                above.Add(Cells(line));
            else if (!IsComment(line))
                rows.Add(line);
            if (line >= start && rows[^1] == line && rows.Count <= SampledLines)
                width = Math.Max(width, Array.FindLastIndex(Cells(line), cell => cell.Length > 0) + 1);
        }

        var columns = TextHeader.Columns([.. above], width, dialect, file.Note);
        if (lines.GuessedCodePage)
            file.Note("its text is not Unicode, and is read as Windows-1252.");
        var table = new Table(file.Path, columns, new Sheet(Values(rows, columns.Length), columns.Length))
        {
            PlaceOf = row => $"line {lines.NumberOf(rows[row])}",
            TextOf = (row, column) => Cells(rows[row])[column],
        };
        return WithoutRowCounter(WithTimestamps(table, rows));
    }

    private double[] Values(List<int> rows, int width)
    {
        if ((long)rows.Count * width > Math.Min(Limits.Numbers, lines.Bytes + 1))
            throw new InputException(
                $"{file.Path}, line {lines.NumberOf(rows[0])}: the first rows have {width} cells, but later ones far fewer. Mend the file."
            );
        var values = GC.AllocateUninitializedArray<double>(rows.Count * width);
        var length = Math.Max(1, CellsPerTask / width);
        Kernels.Concurrent.Map([.. Enumerable.Range(0, (rows.Count + length - 1) / length)], Environment.ProcessorCount, task =>
        {
            for (var row = task * length; row < Math.Min(rows.Count, (task + 1) * length); row++)
            {
                if (Parse(lines[rows[row]], dialect, values.AsSpan(row * width, width)) is var count && count == width)
                    continue;
                throw new InputException(
                    $"{file.Path}, line {lines.NumberOf(rows[row])}: it has {count} cells, but the table has {width} columns. Mend or delete that line."
                );
            }
            return task;
        });
        return values;
    }

    private string[] Cells(int line) =>
        lines.Cells(IsComment(line) ? lines[line].TrimStart(" \t"u8).TrimStart("#%"u8) : lines[line], dialect);

    // A spreadsheet's error, such as #DIV/0!, is no comment.
    private bool IsComment(int line) =>
        lines[line].TrimStart(" \t"u8) is [(byte)'#' or (byte)'%', .. var rest]
        && !rest.StartsWith("N/A"u8)
        && !(
            rest.TrimStart("ABCDEFGHIJKLMNOPQRSTUVWXYZ/0"u8) is [(byte)'!' or (byte)'?', ..] after && after.Length < rest.Length
        );

    private bool IsNumber(string cell) => double.IsFinite(dialect.Number(cell)) || Timestamps.Is(Encoding.UTF8.GetBytes(cell));

    // Names may be numbers, but not the first: that of the time, or an empty one over a row counter.
    private bool IsData(int line) =>
        !IsComment(line)
        && Cells(line) is [var first, .. var rest]
        && (
            IsNumber(first)
            || (
                rest.Length > 1
                && Array.TrueForAll(rest, IsNumber)
                && (rest[0].Contains(':') && first.Any(char.IsAsciiDigit) || HasNamesBefore(line, rest.Length + 1))
            )
        );

    private bool HasNamesBefore(int line, int count) =>
        line > 0 && Cells(line - 1) is var names && names.Length == count && !names.Any(IsNumber);

    private Table WithTimestamps(Table table, List<int> rows)
    {
        var first = Cells(rows[0]);
        var column = Array.FindIndex(first, cell => Timestamps.Is(Encoding.UTF8.GetBytes(cell)));
        if (column < 0)
            return table;

        var (stamps, values) = (new Timestamps(), ((HeldNumbers)table.Cells.Numbers).Values);
        for (var row = 0; row < rows.Count; row++)
        {
            var cells = dialect.Split(lines[rows[row]]);
            for (var k = 0; k <= column; k++)
                cells.MoveNext();
            values[row * table.Columns.Length + column] = stamps.Next(cells.Current);
        }

        // A column of plain seconds is finer than stamps are, so it comes first.
        var name = table.Columns[column].Name;
        if (
            file.Options.Time is { } wanted
                ? wanted != name
                : table
                    .Columns.Index()
                    .Any(other =>
                        other.Index != column
                        && TimeColumn.IsTime(other.Item.Name)
                        && double.IsFinite(table.Cells[0, other.Index])
                    )
        )
            return table.Without(column);
        file.Note($"the time is in seconds since its first stamp, {Table.Excerpt(first[column])}.");
        return table.Without(column) with { Clock = new(table.Cells.Column(column), name) };
    }

    private Table WithoutRowCounter(Table table)
    {
        var needed = table.Clock is null ? 2 : 1;
        if (
            table.Columns.Length <= needed
            || table.Columns[1].Name.Length == 0
            || !CounterNames.Contains(table.Columns[0].Name.ToLowerInvariant())
        )
            return table;
        if (!table.Cells.Column(0).Index().All(row => row.Item == table.Cells[0, 0] + row.Index))
            return table;
        file.Note("the first column only counts the rows, so it is left out.");
        return table.Without(0);
    }
}

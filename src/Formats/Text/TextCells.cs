using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>The cells of a table as they are written. It reads those that are more than a plain number.</summary>
internal sealed class TextCells(Lines lines, List<int> rows, Dialect dialect)
{
    /// <summary>Empty where the line has fewer cells.</summary>
    public static ReadOnlySpan<byte> At(ReadOnlySpan<byte> line, Dialect dialect, int column)
    {
        var cells = dialect.Split(line);
        for (var k = 0; k <= column; k++)
            if (!cells.MoveNext())
                return [];
        return Dialect.Unquoted(cells.Current);
    }

    public string Text(int row, int column) => Lines.Decode(At(row, column)).Replace("\"\"", "\"");

    /// <summary>Turns the columns of clock times into seconds, and those such as "2.5 ms" into numbers with a unit.</summary>
    /// <param name="values">The table's own, which are changed.</param>
    public Table WithWordsRead(Table table, double[] values)
    {
        Channel[] columns = [.. table.Columns];
        List<int> stampColumns = [];
        foreach (var column in Enumerable.Range(0, columns.Length).Where(column => double.IsInfinity(values[column])))
        {
            void Read(string unit, Func<int, double> number)
            {
                columns[column] = new(columns[column].Name, unit);
                for (var row = 0; row < rows.Count; row++)
                    values[row * columns.Length + column] = number(row);
            }

            if (Timestamps.Is(At(0, column)))
            {
                var stamps = new Timestamps();
                Read(TimeUnit.Second.Symbol, row => stamps.Next(At(row, column)));
                stampColumns.Add(column);
            }
            else if (dialect.WithUnit(At(0, column)) is var (_, unit))
            {
                Read(unit, row => In(unit, At(row, column)));
            }
            else if (column > 0 && columns[column - 1].Unit == "" && IsUnitThroughout(column))
            {
                columns[column - 1] = new(columns[column - 1].Name, Text(0, column));
            }
        }
        return table with { Columns = columns, StampColumns = stampColumns };
    }

    private ReadOnlySpan<byte> At(int row, int column) => At(lines[rows[row]], dialect, column);

    /// <summary>Blanks put a number and its unit into cells of their own.</summary>
    private bool IsUnitThroughout(int column) =>
        dialect.Separator == ' '
        && Units.IsKnown(Text(0, column))
        && Enumerable.Range(0, rows.Count).All(row => At(row, column).SequenceEqual(At(0, column)));

    /// <summary>A time may change its unit as it grows. Any other cell with another unit is a word.</summary>
    private double In(string unit, ReadOnlySpan<byte> cell)
    {
        if (dialect.WithUnit(cell) is not var (number, own))
            return double.IsNaN(dialect.Number(cell)) ? double.NaN : Dialect.Word;
        if (own == unit)
            return number;
        return number * (TimeUnit.Named(unit)?.PerSecond / TimeUnit.Named(own)?.PerSecond) ?? Dialect.Word;
    }
}

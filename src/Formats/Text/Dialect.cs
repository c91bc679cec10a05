using System.Globalization;

namespace LOpInf.Formats;

/// <summary>How a text table separates its cells and writes its numbers. A space stands for any run of blanks.</summary>
internal readonly record struct Dialect(char Separator, bool DecimalComma)
{
    // On a tie the first wins. "1,5;2,5" is two numbers, and "1,5" is two too.
    private static readonly Dialect[] Known =
        [new(';', false), new(';', true), new('\t', false), new('\t', true), new(',', false), new('|', false), new(' ', false), new(' ', true), new(',', true)];

    /// <summary>The dialect in which the most characters of these lines belong to numbers.</summary>
    public static Dialect Of(IReadOnlyList<string> lines) => Known.MaxBy(dialect => lines.Sum(line =>
    {
        List<Range> cells = [];
        dialect.Split(line, cells);
        var numbers = cells.Count(cell => !double.IsNaN(dialect.Number(line.AsSpan(cell))));
        var filled = cells.Count(cell => !line.AsSpan(cell).IsWhiteSpace());
        return (double)numbers / Math.Max(1, filled) + (numbers > 1 ? 0.01 : 0);
    }));

    public void Split(ReadOnlySpan<char> line, List<Range> cells)
    {
        cells.Clear();
        var (start, quoted) = (0, false);
        for (var i = 0; i <= line.Length; i++)
        {
            if (i < line.Length)
            {
                quoted ^= line[i] == '"';
                if (quoted || !(line[i] == Separator || (Separator == ' ' && line[i] == '\t'))) continue;
            }
            if (Separator != ' ' || i > start) cells.Add(start..i);
            start = i + 1;
        }
    }

    public static ReadOnlySpan<char> Unquoted(ReadOnlySpan<char> cell) => cell.Trim() is ['"', .. var inner, '"'] ? inner.Trim() : cell.Trim();

    /// <summary>NaN where the cell holds no number.</summary>
    public double Number(ReadOnlySpan<char> cell)
    {
        if (!DecimalComma && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var plain)) return plain;
        cell = Unquoted(cell);
        if (cell.Length > 64 || cell.Contains(DecimalComma ? '.' : ',')) return double.NaN;
        Span<char> usual = stackalloc char[cell.Length];
        for (var i = 0; i < cell.Length; i++)
            usual[i] = cell[i] switch { ',' => '.', 'D' or 'd' => 'E', '\u2212' => '-', var other => other };
        return double.TryParse(usual, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
    }
}

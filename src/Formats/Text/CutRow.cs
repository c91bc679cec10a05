namespace LOpInf.Formats;

/// <summary>Tells whether a file without a final line break was cut inside its last row, as by a stopped solver.</summary>
internal static class CutRow
{
    // The last number is compared with those of this many rows before it.
    private const int ComparedRows = 16;

    // A number is out of line if it bends the curve this many times as much as any of those did.
    private const double MaxBend = 3;

    public static bool IsCut(Lines lines, List<int> rows, Dialect dialect, RowShape usual)
    {
        if (lines.IsClosed || rows.Count <= ComparedRows || rows[^1] != lines.Count - 1)
            return false;
        var last = RowShape.Of(lines[rows[^1]], dialect);
        if (last.Filled < usual.Filled)
            return true;

        string[] cells = [.. rows.TakeLast(ComparedRows + 1).Select(line => lines.Cells(lines[line], dialect)).Select(CellOf)];
        string CellOf(string[] row) => row.ElementAtOrDefault(last.Filled - 1) ?? "";
        var numbers = Array.ConvertAll(cells, dialect.Number);
        if (!numbers.SkipLast(1).All(double.IsFinite))
            return false;
        if (!double.IsFinite(numbers[^1]))
            return cells[^1].All(letter => char.IsAsciiDigit(letter) || "+-.,eEdD".Contains(letter));

        return HasFixedFormat(cells[..^1]) ? PlacesOf(cells[^1]) < PlacesOf(cells[0]) : IsShortAndOutOfLine(cells, numbers);
    }

    /// <summary>The characters from its decimal mark on.</summary>
    private static int PlacesOf(string cell) => cell.IndexOfAny(['.', ',']) is >= 0 and var point ? cell.Length - point : 0;

    /// <summary>A free format may give equally many places by chance, but keeps no trailing zero.</summary>
    private static bool HasFixedFormat(string[] cells) =>
        PlacesOf(cells[0]) > 0
        && cells.All(cell => PlacesOf(cell) == PlacesOf(cells[0]))
        && (cells.All(cell => cell.AsSpan().ContainsAny("eEdD")) || cells.Any(cell => cell.EndsWith('0')));

    private static bool IsShortAndOutOfLine(string[] cells, double[] numbers)
    {
        int[] lengths = [.. cells.SkipLast(1).Select(cell => cell.Length)];
        double[] bends = [.. numbers.Skip(2).Select((number, k) => Math.Abs(number - 2 * numbers[k + 1] + numbers[k]))];
        var isShort = cells[^1].Length < lengths.Average();
        return isShort && bends[^1] > MaxBend * bends.SkipLast(1).Max();
    }
}

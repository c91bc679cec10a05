namespace LOpInf.Formats;

/// <summary>Tells the header 0,1,2, which pandas writes over nameless columns, from a first sample with those values.</summary>
internal static class NumberedHeader
{
    // A sample is at most this many times as far from the next as the following ones are from each other.
    private const double MaxJump = 3;

    // So many numbers in a row are no chance, unless the first is where a clock starts.
    private const int MinTellingCells = 3;

    public static bool IsAt(int line, Lines lines, Dialect dialect)
    {
        var cells = lines.Cells(lines[line], dialect);
        var first = cells[0] == "1" ? 1 : 0;
        if (lines.Count <= line + Spacing.MinSamples || !cells.Index().All(cell => cell.Item == $"{first + cell.Index}"))
            return false;

        var rows = new double[Spacing.MinSamples + 1][];
        for (var row = 0; row < rows.Length; row++)
            TextTable.Parse(lines[line + row], dialect, rows[row] = new double[cells.Length]);
        double[] Column(int column) => Array.ConvertAll(rows, row => row[column]);
        bool Jumps(double[] values) =>
            Math.Abs(values[1] - values[0]) > MaxJump * values.Skip(1).Zip(values.Skip(2), (a, b) => Math.Abs(b - a)).Max();

        // A clock that goes on from this line makes it a sample, and one that starts anew below it makes it a header.
        if (Spacing.IsEven(Column(0)))
            return false;
        if (Spacing.Of(Column(0).AsSpan(1)).KeepsRising && rows[1][0] <= first)
            return true;
        var isTelling = cells.Length >= MinTellingCells && !Spacing.Of(Column(0)).KeepsRising;
        return isTelling || cells.Index().Any(cell => Jumps(Column(cell.Index)));
    }
}

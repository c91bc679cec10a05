namespace LOpInf.Formats;

/// <summary>One channel printed several values to a line, as earthquake records are. Its stated length gives it away.</summary>
internal static class WrappedSeries
{
    /// <summary>Null for a table with a row for each sample.</summary>
    public static Table? Read(DataFile file, Lines lines, List<int> rows, Dialect dialect, StatedSampling stated)
    {
        var width = RowShape.Of(lines[rows[0]], dialect).Filled;
        if (stated.Samples is not { } count || width < 2 || rows.Count < 2 || rows.Count != Math.Ceiling(count / width))
            return null;

        var values = new double[Limits.Checked(count, lines.Bytes, "values")];
        foreach (var (row, line) in rows.Index())
        {
            var part = values.AsSpan(row * width, Math.Min(width, values.Length - row * width));
            if (TextTable.Parse(lines[line], dialect, part) != part.Length)
                return null;
        }

        // The count may also be that of all channels' values. Neighbours in time are then above each other.
        double Roughness(int lag) => values.Zip(values.Skip(lag), (earlier, later) => Math.Abs(later - earlier)).Average();
        if (!(Roughness(1) < Roughness(width)))
            return null;
        file.Note($"its {count} values are one channel, printed {width} to a line.");
        return new(file.Path, Table.Unnamed(1), new Sheet(values, 1))
        {
            Stated = stated,
            PlaceOf = sample => $"line {lines.NumberOf(rows[sample / width])}",
        };
    }
}

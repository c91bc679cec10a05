namespace LOpInf.Client;

internal static class TextTables
{
    /// <summary>Lines for a terminal, with numbers set to the right and words to the left.</summary>
    public static string Aligned(IReadOnlyList<string[]> rows)
    {
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        var wordy = widths
            .Select(
                (_, column) =>
                    rows.Skip(1)
                        .Any(row => row[column].Length > 10 && !char.IsAsciiDigit(row[column][^1]) && row[column][^1] != '%')
            )
            .ToArray();
        return string.Concat(
            rows.Select(row =>
                string.Join("   ", row.Select((cell, k) => wordy[k] ? cell.PadRight(widths[k]) : cell.PadLeft(widths[k])))
                    .TrimEnd() + "\n"
            )
        );
    }
}

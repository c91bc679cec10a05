namespace LOpInf.Client;

internal static class TextTables
{
    /// <summary>Lines for a terminal, with each column set to the right.</summary>
    public static string Aligned(IReadOnlyList<string[]> rows)
    {
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        return string.Concat(rows.Select(row => string.Join("   ", row.Zip(widths, (cell, width) => cell.PadLeft(width))) + "\n"));
    }
}

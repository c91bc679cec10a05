using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>A measured forced response: a text table of frequency, amplitude and perhaps phase in degrees.</summary>
internal static class MeasuredResponseFile
{
    /// <param name="hertz">What the first column is multiplied by.</param>
    public static MeasuredResponse Read(string path, double hertz) => InputFile.Read(path, stream =>
        {
            var file = new DataFile(stream, path, new());
            var table = TextTable.Read(file, Lines.Of(file));
            var hasIndex =
                table.Columns is [var first, { Name: not "" }, _, ..]
                && (first.Name == "" || ColumnNames.IsCounter(first))
                && Spacing.Of(table.Cells.Column(0)).CountsByOne;
            int[] columns = [.. Enumerable.Range(0, table.Columns.Length).Skip(hasIndex ? 1 : 0).Where(table.HasNumber)];
            if (columns.Length < 2)
                throw file.Refusal("it has one column. Give the frequency, then the amplitude.");
            for (var row = 0; row < table.Rows; row++)
                if (columns[..2].Any(column => table.Cells[row, column] is not (> 0 and < Limits.Magnitude)))
                    throw file.Refusal($"{table.PlaceOf(row)} needs a frequency and an amplitude above zero. Mend or delete it.");
            return new MeasuredResponse(
                Path.GetFileName(path),
                [.. table.Cells.Column(columns[0]).Select(frequency => hertz * frequency)],
                table.Cells.Column(columns[1]),
                columns.Length > 2 ? table.Cells.Column(columns[2]) : null
            );
        });
}

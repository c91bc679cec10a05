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
            if (table.Columns.Length < 2)
                throw file.Refusal("it has one column. Give the frequency, then the amplitude.");
            foreach (var (row, column) in Enumerable.Range(0, table.Rows).SelectMany(row => new[] { (row, 0), (row, 1) }))
                if (table.Cells[row, column] is not (> 0 and < 1e30))
                    throw file.Refusal($"{table.PlaceOf(row)} needs a frequency and an amplitude above zero. Mend or delete it.");
            return new MeasuredResponse(
                Path.GetFileName(path),
                [.. table.Cells.Column(0).Select(frequency => hertz * frequency)],
                table.Cells.Column(1),
                table.Columns.Length > 2 ? table.Cells.Column(2) : null
            );
        });
}

using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>Columns of numbers as a file holds them, before time is told apart from the channels.</summary>
/// <param name="Columns">A name is empty where the file gives none.</param>
/// <param name="Cells">A cell that holds no number is NaN, which matters only if it is selected.</param>
/// <param name="PlaceOf">Names a row for a message, as "line 57".</param>
internal sealed record Table(string Source, Channel[] Columns, Sheet Cells, Func<int, string> PlaceOf)
{
    public int Rows => Cells.Rows;

    /// <summary>What a cell holds in place of a number.</summary>
    public Func<int, int, string>? TextOf { get; init; }

    public double this[int row, int column] => Cells[row, column];

    public double[] Column(int column) => Cells.Column(column);

    public string Complaint(int row, int column, string name)
    {
        var text = TextOf?.Invoke(row, column) ?? this[row, column].ToString();
        return text.Length == 0
            ? $"{Source}, {PlaceOf(row)}: the cell in column '{name}' is empty."
            : $"{Source}, {PlaceOf(row)}: '{Excerpt(text)}' in column '{name}' is not a number.";
    }

    /// <summary>A short piece of a file that is safe to print on a terminal.</summary>
    public static string Excerpt(string text) => string.Concat(text.Take(40).Select(c => char.IsControl(c) ? '?' : c));
}

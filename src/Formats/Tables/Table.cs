using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>The time of each row, as the file gives it.</summary>
internal sealed record Clock(double[] Stamps, string Name = "time", string Unit = "");

/// <summary>Columns of numbers as a file holds them, before they are cut into records.</summary>
/// <param name="Columns">A name is empty where the file gives none.</param>
/// <param name="Cells">A missing value is NaN, and a word is infinite. Either matters only if it is selected.</param>
internal sealed record Table(string Source, Channel[] Columns, Sheet Cells)
{
    public int Rows => Cells.Rows;

    /// <summary>Null where the time is one of the columns, or is not in the file.</summary>
    public Clock? Clock { get; init; }

    /// <summary>Names a row for a message, as "line 57".</summary>
    public Func<int, string> PlaceOf { get; init; } = row => $"sample {row + 1}";

    /// <summary>What a cell holds in place of a number.</summary>
    public Func<int, int, string>? TextOf { get; init; }

    /// <summary>The columns of each item of --inputs that names a variable of the file.</summary>
    public IReadOnlyDictionary<string, int[]> InputVariables { get; init; } = new Dictionary<string, int[]>();

    public static Channel[] Unnamed(int count) =>
        [.. Enumerable.Repeat(new Channel("", ""), Limits.Checked(count, Limits.Channels, "channels"))];

    public Table Without(int column) =>
        this with
        {
            Columns = [.. Columns[..column], .. Columns[(column + 1)..]],
            Cells = Cells.Without(column),
            TextOf = TextOf is null ? null : (row, other) => TextOf(row, other < column ? other : other + 1),
        };

    public string Complaint(int row, int column, string name)
    {
        var text = TextOf?.Invoke(row, column) ?? Cells[row, column].ToString();
        return text.Length == 0
            ? $"{Source}, {PlaceOf(row)}: the cell in column '{name}' is empty."
            : $"{Source}, {PlaceOf(row)}: '{Excerpt(text)}' in column '{name}' is not a number.";
    }

    /// <summary>A short piece of a file that is safe to print on a terminal.</summary>
    public static string Excerpt(string text, int length) => Printable(text.Length > length ? text[..length] : text);

    public static string Excerpt(string text) => Excerpt(text, 40);

    public static string Printable(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) ? '?' : c)) : text;
}

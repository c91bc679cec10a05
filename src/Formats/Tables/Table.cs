using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>Columns of numbers as a file holds them, before they are cut into records.</summary>
/// <param name="Columns">A name is empty where the file gives none.</param>
/// <param name="Cells">A missing value is NaN, and a word is infinite. Either matters only if it is selected.</param>
internal sealed record Table(string Source, Channel[] Columns, Sheet Cells)
{
    public int Rows => Cells.Rows;

    /// <summary>Null where the time is one of the columns, or is not in the file.</summary>
    public Clock? Clock { get; init; }

    public StatedSampling Stated { get; init; } = StatedSampling.None;

    /// <summary>The columns of clock times such as 10:15:00.002, which have been turned into seconds.</summary>
    public IReadOnlyCollection<int> StampColumns { get; init; } = [];

    /// <summary>The first row above which other lines, or empty ones, interrupt the table.</summary>
    public Func<int?> FirstAfterBreak { get; init; } = () => null;

    /// <summary>Names a row for a message, as "line 57".</summary>
    public Func<int, string> PlaceOf { get; init; } = row => $"sample {row + 1}";

    /// <summary>A cell as it is written, where the file is text.</summary>
    public Func<int, int, string>? TextOf { get; init; }

    /// <summary>The columns of each item of --inputs that names a variable of the file.</summary>
    public IReadOnlyDictionary<string, int[]> InputVariables { get; init; } = new Dictionary<string, int[]>();

    public static Channel[] Unnamed(int count) =>
        [.. Enumerable.Repeat(new Channel("", ""), Limits.Checked(count, Limits.Channels, "channels"))];

    public bool IsStamps(int column) => StampColumns.Contains(column);

    public bool HasNumber(int column) => CountNumbers(column, enough: 1) > 0;

    /// <summary>A quick look at one cell, which tells most channels from counters and labels.</summary>
    public bool MayBeWhole(int column) =>
        Cells[Rows / 2, column] is var cell && (double.IsInteger(cell) || !double.IsFinite(cell));

    /// <summary>Whether at least half of its cells are numbers.</summary>
    public bool IsFilled(int column) => CountNumbers(column, (Rows + 1) / 2) == (Rows + 1) / 2;

    public string Text(int row, int column) => TextOf?.Invoke(row, column) ?? Cells[row, column].ToString();

    /// <summary>Only these rows, and no clock.</summary>
    public Table Keeping(IReadOnlyList<int> rows) =>
        this with
        {
            Cells = Cells.Keeping(rows),
            Clock = null,
            PlaceOf = row => PlaceOf(rows[row]),
            TextOf = (row, column) => Text(rows[row], column),
        };

    public string Complaint(int row, int column, string name)
    {
        var text = Text(row, column);
        return text.Length == 0
            ? $"{Source}, {PlaceOf(row)}: the cell in column '{name}' is empty."
            : $"{Source}, {PlaceOf(row)}: '{Excerpt(text)}' in column '{name}' is not a number.";
    }

    /// <summary>A short piece of a file that is safe to print on a terminal.</summary>
    public static string Excerpt(string text, int length) => Printable(text.Length > length ? text[..length] : text);

    public static string Excerpt(string text) => Excerpt(text, 40);

    public static string Printable(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) ? '?' : c)) : text;

    private int CountNumbers(int column, int enough)
    {
        var count = 0;
        for (var row = 0; row < Rows && count < enough; row++)
            count += double.IsFinite(Cells[row, column]) ? 1 : 0;
        return count;
    }
}

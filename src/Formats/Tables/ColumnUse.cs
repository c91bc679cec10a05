using LOpInf.Mechanics;

namespace LOpInf.Formats;

internal enum ColumnRole
{
    Time,

    /// <summary>Counts frames or samples, and orders the rows in place of a time.</summary>
    Counter,
    Channel,

    /// <summary>A channel that stands beside another time than the one that is taken.</summary>
    OnOtherClock,

    /// <summary>In a long table, says which channel a row belongs to.</summary>
    Key,
    SecondTime,

    /// <summary>Counts the rows of a table that has another clock.</summary>
    Index,

    /// <summary>Is the same throughout a trial, or for one point of a long table.</summary>
    Label,

    /// <summary>Settings or remarks that stand beside the first rows.</summary>
    Notes,
    Words,
    Empty,
}

/// <summary>What a column was taken for, and why.</summary>
/// <param name="Column">Null for a time that is no column, or is not in the file.</param>
internal sealed record ColumnUse(int? Column, Channel Heading, ColumnRole Role, string Reason)
{
    /// <summary>The number that --channels and --inputs know it by. Null where it cannot be chosen.</summary>
    public int? Number { get; init; }

    public bool IsClock => Role is ColumnRole.Time or ColumnRole.Counter;

    public bool IsMeasured => Role is ColumnRole.Channel or ColumnRole.OnOtherClock;

    public bool HasNumbers => Role is not (ColumnRole.Notes or ColumnRole.Words or ColumnRole.Empty);

    /// <summary>Each stands for one column, and a table may have millions, so they are told apart by identity.</summary>
    public bool Equals(ColumnUse? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => Column ?? -1;

    /// <summary>What messages call it.</summary>
    public string Title => Heading.Name == "" ? $"column {Column + 1}" : $"'{Table.Excerpt(Heading.Name)}'";
}

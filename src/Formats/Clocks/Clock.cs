namespace LOpInf.Formats;

/// <summary>The time of each row, as the file gives it.</summary>
/// <param name="Unit">As the file spells it. Empty where it gives none.</param>
internal sealed record Clock(double[] Stamps, string Name = "time", string Unit = "")
{
    private Spacing? spacing;

    public Spacing Spacing => spacing ??= Spacing.Of(Stamps);

    /// <summary>Whether it counts frames or samples, and so says nothing of how long they take.</summary>
    public bool IsCounter { get; init; }

    /// <summary>A row's stamp with all its digits, where the file has more than a double holds.</summary>
    public Func<int, decimal?>? Exact { get; init; }

    /// <summary>What messages call it.</summary>
    public string Title => Name == "" ? "the column without a name" : $"'{Table.Excerpt(Name)}'";
}

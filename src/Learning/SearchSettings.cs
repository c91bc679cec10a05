namespace LOpInf.Learning;

/// <summary>
/// Every tuning number of the default method, in a group for each stage. All are free of units. Unless an entry gives a
/// derivation, its value was found by trial, and the entry says what it trades off. The search is sensitive to small
/// changes, so measure the figures of docs/accuracy.md again after changing one.
/// </summary>
internal sealed record SearchSettings
{
    public PreparationSettings Preparation { get; init; } = new();

    public GridSettings Grid { get; init; } = new();

    public FrameSettings Frame { get; init; } = new();

    public TermSettings Terms { get; init; } = new();

    public EstimationSettings Estimation { get; init; } = new();

    public ScoreSettings Score { get; init; } = new();

    public SelectionSettings Selection { get; init; } = new();

    public ModalSearchSettings Modal { get; init; } = new();
}

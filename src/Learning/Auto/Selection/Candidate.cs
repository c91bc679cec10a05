namespace LOpInf.Learning;

/// <summary>A refined model, with the moves that made it. They match its last parts, in order.</summary>
internal sealed record Candidate(Refined Refined, IReadOnlyList<Move> Moves, double Caution)
{
    // A larger model must lower what can be lowered of the squared error by this part, and by as much again for each doubling.
    private const double Margin = 0.12;

    // Below this relative error, differences are those of smoothing and of the time step.
    public const double Precision = 3e-4;
    private const double Hopeless = 0.4;

    public Ansatz Ansatz => Refined.Ansatz;

    public Score Score => Refined.Score;

    public int Rank => Ansatz.Frame.Rank;

    /// <summary>The error that better terms could remove at this rank.</summary>
    public double Removable => Math.Sqrt(Math.Max(0, Score.Both.Excess - Score.Both.Lost));

    /// <summary>The effort of its last refinement.</summary>
    public double Seconds { get; init; }

    /// <summary>
    /// How badly one period is retraced. Once two models have both lost the phase, their scores say nothing, but this still does.
    /// </summary>
    public double ShortError { get; init; }

    public bool IsLost => Score.Fitted.Excess - Score.Fitted.Lost > Hopeless * Hopeless;

    /// <summary>Whether this is worth having in place of another: clearly better if it is larger, or hardly worse if it is smaller.</summary>
    public bool Beats(Candidate other) =>
        Ansatz.Count > other.Ansatz.Count ? ClearlyBetter(this, other)
        : Ansatz.Count < other.Ansatz.Count ? !ClearlyBetter(other, this)
        : Score.Both.Total < other.Score.Both.Total;

    private static bool ClearlyBetter(Candidate larger, Candidate smaller)
    {
        if (larger.IsLost && smaller.IsLost)
            return larger.ShortError < 0.8 * smaller.ShortError;
        var (after, before) = (larger.Score, smaller.Score);
        var removable = larger.Rank == smaller.Rank ? smaller.Removable * smaller.Removable : before.Both.Excess;
        var chance = before.Both.Chance * (8 + 2 * (larger.Ansatz.Count - smaller.Ansatz.Count));
        var margin = Margin * (1 + Math.Log2((larger.Ansatz.Count + 20.0) / (smaller.Ansatz.Count + 20.0)));
        return (after.HeldOut.Total < before.HeldOut.Total || larger.Rank != smaller.Rank)
            && before.Both.Total - after.Both.Total > margin * removable + chance + Precision * Precision;
    }
}

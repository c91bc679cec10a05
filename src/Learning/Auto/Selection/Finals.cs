namespace LOpInf.Learning;

/// <summary>Fits the finalists to all training data, and lets the validation data have its say.</summary>
internal static class Finals
{
    private const int MostSteps = 12;
    private const double Fineness = 1.5;

    // A finalist's error counts as larger by this part for each doubling of its unknowns.
    private const double Parsimony = 0.25;

    public static (Candidate Chosen, Ansatz Fitted) Decide(IReadOnlyList<Candidate> finalists, Budget budget)
    {
        var entries = budget.Map(finalists, finalist => new Entry(finalist, Refit(finalist)));
        var (chosen, final) = entries.MinBy(Merit)!;
        return (chosen, final.Score.Error < 1.5 * chosen.Score.Error + budget.Goal ? final.Ansatz : chosen.Ansatz);
    }

    private static Refined Refit(Candidate finalist) =>
        new Refiner(track => track.Training, record => record.Training, finalist.Caution, MostSteps) { Fineness = Fineness }.From(
            finalist.Refined.Misfit,
            finalist.Ansatz
        );

    /// <summary>One stretch that is held out can mislead, so the errors of both fits count, by their geometric mean.</summary>
    private static double Merit(Entry entry) =>
        Math.Sqrt(Uncertain(entry.Searched.Score) * Uncertain(entry.Final.Score))
        * Math.Pow(1 + Parsimony, Math.Log2(entry.Final.Ansatz.Count + 20));

    /// <summary>The error, and as much as chance and the estimate of the noise leave open.</summary>
    private static double Uncertain(Score score) =>
        Math.Sqrt(
            score.Both.Excess + 0.02 * score.Both.Noise + 30 * score.Both.Chance + Candidate.Precision * Candidate.Precision
        );

    private sealed record Entry(Candidate Searched, Refined Final);
}

namespace LOpInf.Learning;

/// <summary>How the search over ranks went.</summary>
/// <param name="Tried">Ascending.</param>
/// <param name="Skipped">The lower ranks that leave out too much of the motion.</param>
internal sealed record RankChoice(int Rank, int[] Tried, int[] Skipped, RankLimit Limit);

/// <summary>Tries ranks from the lowest up, until higher ones are not needed, do not help, or cost too much.</summary>
internal sealed class RankSearch(ModelComparison comparison, Budget budget, RankSettings settings)
{
    /// <param name="searchAt">From a rank, and the best result of the lower ones, to the best of that rank.</param>
    /// <param name="isGoodEnough">Ends the search even before the budget's target is met.</param>
    public (T Best, RankChoice Choice) Run<T>(
        RankPlan plan,
        Func<int, T?, T> searchAt,
        Func<T, Evaluation> evaluationOf,
        Func<T, bool>? isGoodEnough = null
    )
        where T : class
    {
        T? best = null;
        var failures = 0;
        for (var tried = 1; ; tried++)
        {
            var found = searchAt(plan.Ranks[tried - 1], best);
            if (best is null || comparison.Prefers(evaluationOf(found), evaluationOf(best)))
            {
                // A search may come back with no more modes than it had, which is no gain.
                failures = best is null || evaluationOf(found).Rank > evaluationOf(best).Rank ? 0 : failures + 1;
                best = found;
            }
            else if (plan.Ranks[tried - 1] >= plan.MinRankToFail)
            {
                failures++;
            }

            var evaluation = evaluationOf(best);
            var limit =
                tried == plan.Ranks.Length ? plan.Limit
                : isGoodEnough?.Invoke(best) == true ? RankLimit.TargetMet
                : ReasonToStop(evaluation, failures);
            if (limit is not null)
                return (best, new RankChoice(evaluation.Rank, plan.Ranks[..tried], plan.Skipped, limit.Value));
        }
    }

    private RankLimit? ReasonToStop(Evaluation best, int failures) =>
        best.Score.Error < budget.TargetError ? RankLimit.TargetMet
        : failures >= settings.MaxFailures ? RankLimit.NoGain
        : !budget.AllowsAnotherRank ? RankLimit.Budget
        : null;
}

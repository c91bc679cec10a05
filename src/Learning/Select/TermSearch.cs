namespace LOpInf.Learning;

/// <summary>Chooses the terms and the regularisation at one rank, by forward and then backward selection.</summary>
internal sealed class TermSearch(
    TermLibrary library,
    CandidateFitter fitter,
    ModelComparison comparison,
    TrialRunner runner,
    Budget budget,
    TermSearchSettings settings
)
{
    /// <summary>
    /// Adds more of what the model has, then the best term of each group, until nothing helps or a target is met.
    /// </summary>
    /// <param name="targetError">A removable error that is small enough.</param>
    public Candidate Grow(Candidate best, double targetError)
    {
        Dictionary<TermOption, Candidate> lastTriedOn = [];
        Candidate beforeRound;
        do
        {
            beforeRound = best;
            foreach (var group in library.Groups.Prepend([.. best.Terms.Distinct()]))
            {
                var target = Math.Max(targetError, settings.TargetFraction * budget.TargetError);
                if (best.Score.RemovableError < target || budget.Left <= 0)
                    return best;
                TermOption[] terms = [.. group.Where(term => IsWorthTrying(term, best, lastTriedOn.GetValueOrDefault(term)))];
                foreach (var term in terms)
                    lastTriedOn[term] = best;
                var share = budget.Left / terms.Length;
                best = Challenge(best, terms, (term, work) => TryAdding(best, term, share, work));
            }
        } while (best != beforeRound);
        return best;
    }

    /// <summary>Drops the terms that do not earn their place, the latest first. Then tries stronger regularisation.</summary>
    public Candidate Prune(Candidate best)
    {
        for (var k = best.Terms.Length - 1; k >= 0 && budget.Left > best.Work; k--)
        {
            var smaller = best.Ansatz.Without(best.Ansatz.TermBlocks[k]);
            best = Challenge(best, [smaller], (ansatz, work) => fitter.Refit(best, ansatz, best.ResidualCorrelation, work));
        }
        if (best.Terms.All(term => term.IsOfTheRig) || budget.Left <= best.Work)
            return best;
        return Challenge(best, [settings.StrongCorrelation], (strong, work) => fitter.Refit(best, best.Ansatz, strong, work));
    }

    /// <summary>The other first models that are worth growing too, in case greedy growth took a wrong turn.</summary>
    public Candidate[] RunnersUp(IEnumerable<Candidate> otherStarts) =>
        [
            .. otherStarts
                .Where(start => start.Terms.Any(term => !term.IsOfTheRig) && !comparison.IsOutOfPhase(start.Score))
                .OrderBy(start => start.Score.Overall.Total)
                .Take(settings.RunnersUp),
        ];

    /// <summary>Whether other candidates are cheap at this model's rank, and could still do better.</summary>
    public bool WantsRunnersUp(Candidate best, double targetError) =>
        best.Rank <= settings.MaxRankForRunnersUp && !(best.Score.RemovableError < Math.Max(targetError, comparison.Resolution));

    private Candidate Challenge<T>(Candidate best, T[] variations, Func<T, WorkCounter, Candidate?> fit) =>
        comparison.Best([best, .. runner.Try(variations, fit)]);

    private bool IsWorthTrying(TermOption term, Candidate best, Candidate? lastTriedOn)
    {
        var canRepeat = term.IsLocal && best.Rank > 1;
        if (!library.Suits(term, best.Ansatz.Frame) || (best.Terms.Contains(term) && !canRepeat))
            return false;
        return lastTriedOn is null
            || best.Score.RemovableError < settings.RetryErrorRatio * lastTriedOn.Score.RemovableError
            || (comparison.IsOutOfPhase(best.Score) && best != lastTriedOn);
    }

    /// <summary>Null if the fit would cost far more than its share of the budget.</summary>
    private Candidate? TryAdding(Candidate before, TermOption term, double share, WorkCounter work)
    {
        var ansatz = fitter.WithTerm(before.Ansatz, term);
        var growth = (ansatz.Unknowns + settings.ForecastBaseUnknowns) / (before.Ansatz.Unknowns + settings.ForecastBaseUnknowns);
        var forecast = before.Work * Math.Pow(growth, settings.ForecastExponent) * fitter.StepGrowth(before, ansatz);
        return forecast > settings.AllowedOverrun * share ? null : fitter.Refit(before, ansatz, before.ResidualCorrelation, work);
    }
}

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
        Dictionary<(Candidate, TermOption), Ansatz> variations = [];
        Candidate beforeRound;
        do
        {
            beforeRound = best;
            TermOption[][] groups = [[.. best.Terms.Distinct()], .. library.Groups];
            foreach (var (k, group) in groups.Index())
            {
                if (best.Score.RemovableError < Math.Max(targetError, comparison.Resolution) || budget.Left <= 0)
                    return best;
                var before = best;
                TermOption[] Untried(TermOption[] some) =>
                    [.. some.Where(term => IsWorthTrying(term, before, lastTriedOn.GetValueOrDefault(term)))];

                var terms = Untried(group);
                foreach (var term in terms)
                    lastTriedOn[term] = before;
                var later = groups.Skip(k + 1).SelectMany(next => Additions(before, Untried(next), variations));
                var tried = runner.Try([.. Additions(before, terms, variations)], later);
                best = comparison.Best([before, .. tried.Where(candidate => IsFounded(candidate, before))]);
            }
        } while (best != beforeRound);
        return best;
    }

    /// <summary>
    /// Polynomials and power laws find a nonlinearity anywhere, and show where it acts. If it is one stop or one joint, that
    /// element there does better. These are the models with one element in place of the terms that it could stand for.
    /// </summary>
    public Candidate[] Localised(Candidate spread, IEnumerable<TermOption> elements)
    {
        bool Suits(TermOption term) => library.Suits(term, spread.Ansatz.Frame);
        Candidate InPlaceOfTerms(TermOption element, WorkCounter work)
        {
            bool Stays(ParameterBlock block) => block.IsDamping && !element.Dissipates && Suits(block.Option!);
            ParameterBlock[] replaced = [.. spread.Ansatz.TermBlocks.Where(block => block.IsNonlinearForce && !Stays(block))];
            return Refit(spread, fitter.Replacing(spread.Ansatz, replaced, element), work);
        }

        var tried = runner.Try([.. elements.Where(Suits).Except(spread.Terms)], InPlaceOfTerms);
        return [.. tried.Where(candidate => IsFounded(candidate, spread))];
    }

    /// <summary>Drops the terms that do not earn their place, the latest first. Then tries stronger regularisation.</summary>
    public Candidate Prune(Candidate best)
    {
        for (var k = best.Terms.Length - 1; k >= 0 && budget.Left > best.Work; k--)
        {
            var before = best;
            var later = Enumerable.Range(0, k).Reverse().Select(earlier => Removal(before, earlier));
            best = comparison.Best([before, .. runner.Try([Removal(before, k)], later.Append(Regularised(before)))]);
        }
        best = PruneTrends(best);
        if (best.Terms.All(term => term.IsOfTheRig) || budget.Left <= best.Work)
            return best;
        return comparison.Best([best, .. runner.Try([Regularised(best)], [])]);
    }

    /// <summary>
    /// Tries each term's rivals in its place, as stepwise regression does. A term that was best when it was added may not be,
    /// once others have joined it.
    /// </summary>
    public Candidate Exchange(Candidate best)
    {
        foreach (var term in best.Terms.Distinct())
        {
            var before = best;
            var without = before.Ansatz.Without(before.Ansatz.TermBlocks.Last(block => block.Option == term));
            var rivals = library.RivalsOf(term).Except(before.Terms).Where(rival => library.Suits(rival, without.Frame));
            if (budget.Left > before.Work)
                best = Challenge(before, [.. rivals], (rival, work) => Refit(before, fitter.WithTerm(without, rival), work));
        }
        return best;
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
        best.Rank <= settings.MaxRankForRunnersUp
        && !comparison.IsOutOfPhase(best.Score)
        && !(best.Score.RemovableError < Math.Max(targetError, comparison.Resolution));

    /// <summary>Lowers the degree in the parameters while that does as well: of all blocks at once, and then of each.</summary>
    private Candidate PruneTrends(Candidate best)
    {
        bool Accepts(Ansatz plainer)
        {
            var before = best;
            if (budget.Left > best.Work)
                best = Challenge(before, [plainer], (ansatz, work) => Refit(before, ansatz, work));
            return best != before;
        }

        for (var degree = best.Ansatz.Parameters.TrendDegree - 1; degree >= 1; degree--)
            if (!Accepts(best.Ansatz.WithTrendsUpTo(degree)))
                break;

        for (var k = best.Ansatz.Parameters.Blocks.Count - 1; k >= 0; k--)
        {
            var block = best.Ansatz.Parameters.Blocks[k];
            for (var degree = 0; degree < block.Trends.Length; degree++)
                if (Accepts(best.Ansatz.Replacing(block, block.WithTrendsUpTo(degree))))
                    break;
        }
        return best;
    }

    /// <summary>Whether the term that a candidate gained last has the evidence that its kind needs.</summary>
    private bool IsFounded(Candidate candidate, Candidate before) =>
        candidate.Terms[^1].Kind != Nonlinearity.Stop
        || library.WasAskedFor(Nonlinearity.Stop)
        || candidate.Score.RemovableError < settings.StopErrorRatio * before.Score.RemovableError;

    private TrialFit Removal(Candidate before, int term) =>
        new((before, term), work => Refit(before, before.Ansatz.Without(before.Ansatz.TermBlocks[term]), work));

    private TrialFit Regularised(Candidate before) =>
        new(before, work => fitter.Refit(before, before.Ansatz, settings.StrongCorrelation, work));

    private Candidate Challenge<T>(Candidate best, T[] variations, Func<T, WorkCounter, Candidate?> fit) =>
        comparison.Best([best, .. runner.Try(variations, fit)]);

    private Candidate Refit(Candidate earlier, Ansatz variation, WorkCounter work) =>
        fitter.Against(earlier).Refit(earlier, variation, work);

    private bool IsWorthTrying(TermOption term, Candidate best, Candidate? lastTriedOn)
    {
        var canRepeat = term.IsLocal && best.Rank > 1;
        if (!library.Suits(term, best.Ansatz.Frame) || (best.Terms.Contains(term) && !canRepeat))
            return false;
        return lastTriedOn is null
            || best.Score.RemovableError < settings.RetryErrorRatio * lastTriedOn.Score.RemovableError
            || (comparison.IsOutOfPhase(best.Score) && best != lastTriedOn);
    }

    /// <summary>The fits with one of some terms, unless they could not win or would far overrun their share.</summary>
    /// <param name="variations">Those that were made before, since placing a term takes time.</param>
    private IEnumerable<TrialFit> Additions(
        Candidate before,
        TermOption[] terms,
        Dictionary<(Candidate, TermOption), Ansatz> variations
    )
    {
        var share = budget.Left / terms.Length;
        foreach (var term in terms)
        {
            var key = (before, term);
            if (!variations.TryGetValue(key, out var ansatz))
                variations[key] = ansatz = fitter.WithTerm(before.Ansatz, term);
            var isAffordable = !(Forecast(before, ansatz) > settings.AllowedOverrun * share);
            if (isAffordable && comparison.CouldReplace(ansatz.Unknowns, before.Evaluation))
                yield return new TrialFit(key, work => Refit(before, ansatz, work));
        }
    }

    /// <summary>The work of fitting a variation.</summary>
    private double Forecast(Candidate before, Ansatz ansatz)
    {
        var growth = (ansatz.Unknowns + settings.ForecastBaseUnknowns) / (before.Ansatz.Unknowns + settings.ForecastBaseUnknowns);
        return before.Work * Math.Pow(growth, settings.ForecastExponent) * fitter.StepGrowth(before, ansatz);
    }
}

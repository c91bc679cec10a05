namespace LOpInf.Learning;

/// <summary>
/// The search over modes that the subspace method identifies, which serves forced tests, mixed quantities, and more modes than
/// channels. Linear models of every rank come first. Terms are then tried at the ranks that hold most of the motion.
/// </summary>
internal sealed class ModalSearch : ModelSearch
{
    private readonly ModalSearchSettings limits;
    private readonly EstimationSettings coarse;
    private readonly ModalPlan plan;
    private readonly ModeLibrary modes;
    private readonly LinearRanks linear;

    // Of the whole records, and of what the search sees of them.
    private readonly Grid whole;
    private readonly Grid grid;

    public ModalSearch(Measurements data, FitProblem problem, SearchSettings settings)
        : base(data, problem, settings, "Identifying modes")
    {
        limits = settings.Modal;
        var (phase, amplitude) = limits.Tolerances;
        var shooting = settings.Estimation.Shooting with { PhaseTolerance = phase, AmplitudeTolerance = amplitude };
        coarse = settings.Estimation with { Shooting = shooting };

        var decimation = new Decimation(data, settings.Grid);
        whole = decimation.ToGrid(data.Records);
        plan = ModalPlan.Of(data, whole, Options.Rank, settings);
        var excerpts = Excerpts.Of(data, whole.Step, limits.Excerpts);
        grid = excerpts.SequenceEqual(data.Records) ? whole : decimation.ToGrid(excerpts);

        modes = new ModeLibrary(grid, Options.Conservative, settings.Terms, settings.Frame);
        linear = new LinearRanks(modes, FitterAt, Comparison, Runner, data.RelativeNoise, limits.Subspace);
    }

    /// <summary>Of those up to a rank, or of the lowest if none is so low.</summary>
    public Candidate BestLinear(int maxRank)
    {
        int[] ranks = [.. plan.Ranks.Ranks.Where((rank, k) => k == 0 || rank <= maxRank)];
        return SearchLinear(plan.Ranks with { Ranks = ranks }).Best;
    }

    public SearchResult Run()
    {
        var (bestLinear, ranks) = SearchLinear(plan.Ranks);
        var plain = new RankResult(bestLinear, [], FitterAt(bestLinear.Rank));
        var winner = IsGoodEnough(bestLinear)
            ? WithoutNeedlessModes(plain)
            : WithTerms([plain, .. FirstNonlinearModels(bestLinear)]);
        Finalist Polished(Refitted one)
        {
            var polished = Runner.Run([one.Fit.Misfit], (misfit, work) => Polish.Of(misfit, Polisher(one.Chosen), work))[0];
            return new Finalist(one.Chosen, polished, one.Fit.Score) { Overlap = OverlapIn(polished.Ansatz) };
        }

        var decided = Decide(winner, TargetError(winner.Best));
        return new SearchResult(Data, [Polished(decided[0])], ranks with { Rank = winner.Best.Rank }, Runner);
    }

    /// <summary>Where a force drives the modes, they are not free to mimic a term.</summary>
    private OverlappingModes? OverlapIn(Ansatz ansatz) =>
        grid.Inputs > 0 ? null : OverlappingModes.Among(modes.GuessFrom(ansatz).Poles, limits.Subspace);

    /// <summary>An error that the noise, or what the coordinates leave out, makes not worth lowering.</summary>
    private double TargetError(Candidate any) =>
        Math.Max(
            Selection.Ranks.NoiseFraction * Math.Sqrt(any.Score.Overall.Noise),
            Selection.Ranks.TargetAtHighestRank * Data.ProjectionError(grid.Coordinates)
        );

    private bool IsGoodEnough(Candidate candidate) =>
        candidate.Score.RemovableError < Math.Max(TargetError(candidate), Comparison.Resolution);

    private CandidateFitter FitterAt(int rank) => FitterOn(grid, rank, coarse);

    private (Candidate Best, RankChoice Ranks) SearchLinear(RankPlan ranks)
    {
        Candidate At(int rank, Candidate? lower)
        {
            Budget.BeginStage(Selection.Budget.PerRank);

            // The delay is known only up to half a cycle of each mode, so it is taken from the slower ones of a lower rank.
            var delay = lower is null || Comparison.IsOutOfPhase(lower.Score) ? 0 : lower.Ansatz.ToDynamics().InputDelay;
            ModalGuess[] guesses = [.. plan.Poles[rank].Select(poles => new ModalGuess(poles, delay))];
            return linear.Fit(guesses, keepsRank: Options.Rank is not null);
        }

        Budget.BeginRanks(limits.LinearBudget);
        var search = new RankSearch(Comparison, Budget, Selection.Ranks with { MaxFailures = limits.MaxLinearFailures });
        return search.Run<Candidate>(ranks, At, candidate => candidate.Evaluation, IsGoodEnough);
    }

    /// <summary>
    /// From the lowest rank up, while the terms help and each rank is better than those before. Starts with clusters of modes
    /// come last, and get one chance where the others have already done better than any linear model.
    /// </summary>
    private IEnumerable<RankResult> FirstNonlinearModels(Candidate bestLinear)
    {
        Budget.BeginRanks(Selection.Budget.AllRanks);
        if (Options.Rank is null)
            linear.AddMergedStarts();

        Candidate? leader = null;
        foreach (var kind in StartsForTerms(bestLinear).GroupBy(start => start.HasClusters))
        {
            var chances = leader?.Score.Error < bestLinear.Score.Error ? 1 : Selection.Ranks.MaxFailures;
            var failures = 0;
            foreach (var start in kind.TakeWhile(_ => failures < chances))
            {
                var result = FirstModelsFrom(start, leader);
                yield return result;

                var before = leader;
                leader = Comparison.Best([leader ?? result.Best, result.Best]);
                if (leader != before && leader.Ansatz.HasNonlinearForces && leader.Rank != before?.Rank)
                    failures = 0;
                else if (start.Misfit < limits.MaxShortMisfit)
                    failures++;
                if (IsGoodEnough(leader) || !Budget.AllowsAnotherRank)
                    yield break;
            }
        }
    }

    private RankResult FirstModelsFrom(LinearStart start, Candidate? leader)
    {
        Budget.BeginStage(Selection.Budget.PerRank);
        var fitter = FitterAt(start.Ansatz.Rank);
        var first = linear.ForTerms(start);
        var starts = new IdentifiedStarts(Library, fitter, Comparison, Runner, limits.MaxStartRatio).Fit(first, leader);
        starts = [.. starts, .. Elements(first, starts, fitter)];
        var lagsWereLeftOut = first != start.Ansatz;
        if (lagsWereLeftOut && starts is not [])
            starts = [.. starts, .. Lagging(Comparison.Best(starts), fitter)];

        var best = Comparison.Best([start.Whole, .. starts]);
        if (Options.Rank is null && best != start.Whole && linear.WithoutSpuriousModes(best, TargetError(best)) is { } smaller)
            return FirstModelsFrom(smaller, best);
        return new RankResult(best, [.. starts.Where(other => other != best)], fitter);
    }

    /// <summary>A model of real shapes fitted again with lags, unless it is good enough without them.</summary>
    private Candidate[] Lagging(Candidate real, CandidateFitter fitter) =>
        IsGoodEnough(real) ? [] : Runner.Try([modes.WithLags(real.Ansatz)], (ansatz, work) => fitter.Refit(real, ansatz, work));

    /// <summary>
    /// Stops and joints, where smooth terms show that they act. If the user allows none of those, they only scout.
    /// </summary>
    private Candidate[] Elements(Ansatz first, Candidate[] smooth, CandidateFitter fitter)
    {
        if (!Library.Elements.Any(element => Library.Suits(element, first.Frame)))
            return [];
        if (smooth is [])
        {
            var any = new TermLibrary(Settings.Terms, Options.Conservative, TermChoice.Any, isCurved: false);
            var unrecorded = new TrialRunner(Budget, Options.Threads, _ => { });
            smooth = new IdentifiedStarts(any, fitter, Comparison, unrecorded, limits.MaxStartRatio).Fit(first, null);
        }

        var spread = Comparison.Best(smooth);
        var showsWhere = !Comparison.IsOutOfPhase(spread.Score) || spread.Rank <= Selection.Starts.MaxExhaustiveRank;
        var isNeeded = !IsGoodEnough(spread) || Options.Terms is not null;
        return showsWhere && isNeeded ? TermSearchBy(fitter).Localised(spread, Library.Elements) : [];
    }

    /// <summary>
    /// A further mode can stand in for a term that is lacking, so the lowest rank that comes near is grown first.
    /// </summary>
    private RankResult WithTerms(RankResult[] firsts)
    {
        var first = Comparison.Best(firsts.Select(result => result.Best));
        var leader = WithoutNeedlessModes(firsts.First(result => result.Best == first));
        var best = leader.Best;
        var toReach = best.Score.Error / (OverlapIn(best.Ansatz) is null ? 1 : limits.DecisiveErrorRatio);
        bool ComesNear(Candidate other) =>
            other.Rank < best.Rank
            && other.Score.Error <= limits.MaxPlainerRatio * toReach
            && !Comparison.IsOutOfPhase(other.Score);

        var lowest = firsts.Where(result => ComesNear(result.Best)).MinBy(result => result.Best.Rank);
        var plainer = lowest is null ? null : Grown(lowest);
        return plainer is not null && Suffices(plainer.Best, best) ? plainer : Grown(leader);
    }

    /// <summary>A pair that only mimics a term needs a long opening and predicts worse, so it must gain decisively.</summary>
    private bool Suffices(Candidate plainer, Candidate leader) =>
        Comparison.Prefers(plainer.Evaluation, leader.Evaluation)
        || (OverlapIn(leader.Ansatz) is not null && !limits.IsDecisive(leader.Score.Error, plainer.Score.Error));

    /// <summary>Drops weak modes while the model does as well without them.</summary>
    private RankResult WithoutNeedlessModes(RankResult result)
    {
        if (Options.Rank is not null)
            return result;

        RankResult Refitted(LinearStart start) =>
            result.Best.Ansatz.HasNonlinearForces
                ? FirstModelsFrom(start, result.Best)
                : new RankResult(start.Whole, [], FitterAt(start.Whole.Rank));

        var smaller = linear
            .WithoutWeakModes(result.Best, limits.MaxNeedlessShare)
            .Take(Selection.Ranks.MaxFailures)
            .Select(Refitted)
            .FirstOrDefault(other => Comparison.Prefers(other.Best.Evaluation, result.Best.Evaluation));
        return smaller is null ? result : WithoutNeedlessModes(smaller);
    }

    /// <summary>
    /// Terms seldom mend what a linear model misses within a period. So a rank must hold most of the motion, and miss short
    /// shots by less than the best linear model misses whole forced records. A free decay sets no such bound, since enough
    /// linear modes mimic any.
    /// </summary>
    private LinearStart[] StartsForTerms(Candidate bestLinear)
    {
        var least = linear.Starts.Min(start => start.Misfit);
        var holdingTheMotion = Math.Max(limits.MaxStartMisfit, limits.MaxShortMisfitRatio * least);
        var ableToWin = grid.Inputs > 0 ? Math.Max(bestLinear.Score.Error, least) : double.PositiveInfinity;
        return [.. linear.Starts.Where(start => start.Misfit <= Math.Min(holdingTheMotion, ableToWin))];
    }

    private RankResult Grown(RankResult result)
    {
        Budget.BeginStage(Math.Clamp(limits.GrowthFits * result.Best.Work, Selection.Budget.PerRank, limits.MaxGrowthBudget));
        return result with { Best = TermSearchBy(result.Fitter).Grow(result.Best, TargetError(result.Best)) };
    }

    private Refiner Polisher(Candidate chosen)
    {
        var shooting = Settings.Estimation.Shooting with { MaxJacobianEntries = limits.PolishEntries };
        return RefinerOn(whole, chosen.Rank, Settings.Estimation with { Shooting = shooting }) with
        {
            Range = FitRange.Training,
            ResidualCorrelation = chosen.ResidualCorrelation,
            MaxSteps = limits.PolishSteps,
        };
    }
}

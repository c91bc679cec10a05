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

        var modes = new ModeLibrary(grid, Options.Conservative, settings.Terms, settings.Frame);
        linear = new LinearRanks(modes, FitterAt, Comparison, Runner, data.RelativeNoise, limits.Subspace);
    }

    public SearchResult Run()
    {
        var (bestLinear, ranks) = SearchLinear();
        var winner = new RankResult(bestLinear, [], FitterAt(bestLinear.Rank));
        if (!IsGoodEnough(bestLinear))
            winner = WithTerms([winner, .. FirstNonlinearModels(bestLinear)]);
        if (Options.Rank is null && !winner.Best.Ansatz.HasNonlinearForces)
        {
            var needed = linear.WithoutNeedlessModes(winner.Best);
            winner = new RankResult(needed, [], FitterAt(needed.Rank));
        }

        var (chosen, fitted) = Decide(winner, TargetError(winner.Best));
        var polished = Runner.Run([fitted], (misfit, work) => Polish.Of(misfit, Polisher(chosen), work))[0];
        return new SearchResult(chosen, polished, ranks with { Rank = chosen.Rank }, Runner);
    }

    /// <summary>An error that the noise, or what the coordinates leave out, makes not worth lowering.</summary>
    private double TargetError(Candidate any) =>
        Math.Max(
            limits.NoiseFraction * Math.Sqrt(any.Score.Overall.Noise),
            Selection.Ranks.TargetAtHighestRank * Data.ProjectionError(grid.Coordinates)
        );

    private bool IsGoodEnough(Candidate candidate) =>
        candidate.Score.RemovableError < Math.Max(TargetError(candidate), Comparison.Resolution);

    private CandidateFitter FitterAt(int rank) => FitterOn(grid, rank, coarse);

    private (Candidate Best, RankChoice Ranks) SearchLinear()
    {
        Pole[] Distinct(Pole[] poles) => Options.Rank is null ? PoleSets.Distinct(poles, grid.Step, limits.Subspace) : poles;
        Candidate At(int rank, Candidate? lower)
        {
            Budget.BeginStage(Selection.Budget.PerRank);

            // The delay is known only up to half a cycle of each mode, so it is taken from the slower ones of a lower rank.
            var delay = lower?.Ansatz.ToDynamics().InputDelay ?? 0;
            return linear.Fit([.. plan.Poles[rank].Select(poles => new ModalGuess(poles, delay))], Distinct);
        }

        Budget.BeginRanks(limits.LinearBudget);
        var search = new RankSearch(Comparison, Budget, Selection.Ranks with { MaxFailures = limits.MaxLinearFailures });
        return search.Run<Candidate>(plan.Ranks, At, candidate => candidate.Evaluation, IsGoodEnough);
    }

    /// <summary>From the lowest rank up, while the terms help and each rank is better than those below.</summary>
    private IEnumerable<RankResult> FirstNonlinearModels(Candidate bestLinear)
    {
        Budget.BeginRanks(Selection.Budget.AllRanks);
        Candidate? leader = null;
        var failures = 0;
        foreach (var rank in RanksForTerms(bestLinear))
        {
            Budget.BeginStage(Selection.Budget.PerRank);
            var fitter = FitterAt(rank);
            var start = linear.Starts[rank];
            var starts = new IdentifiedStarts(Library, fitter, Comparison, Runner, limits.MaxStartRatio).Fit(start.Ansatz, leader);
            var best = Comparison.Best([start.Whole, .. starts]);
            yield return new RankResult(best, [.. starts.Where(other => other != best)], fitter);

            leader = Comparison.Best([leader ?? best, best]);
            failures = best == leader && best != start.Whole ? 0 : failures + 1;
            if (failures == Selection.Ranks.MaxFailures || IsGoodEnough(leader) || !Budget.AllowsAnotherRank)
                yield break;
        }
    }

    /// <summary>A further mode can stand in for a term that is lacking, so the lowest rank that comes near is grown first.</summary>
    private RankResult WithTerms(RankResult[] firsts)
    {
        var best = Comparison.Best(firsts.Select(result => result.Best));
        var leader = firsts.First(result => result.Best == best);
        var near = firsts.Where(result => result.Best.Rank < best.Rank && result.Best.Score.Error <= limits.MaxPlainerRatio * best.Score.Error);
        var plainer = near.MinBy(result => result.Best.Rank) is { } lowest ? Grown(lowest) : null;
        return plainer is not null && Comparison.Prefers(plainer.Best.Evaluation, best.Evaluation) ? plainer : Grown(leader);
    }

    /// <summary>
    /// Terms seldom mend what a linear model misses within a period. So a rank must hold most of the motion, and miss short
    /// shots by less than the best linear model misses whole forced records. A free decay sets no such bound, since enough
    /// linear modes mimic any.
    /// </summary>
    private int[] RanksForTerms(Candidate bestLinear)
    {
        var least = linear.Starts.Values.Min(start => start.Misfit);
        var holdingTheMotion = Math.Max(limits.MaxShortMisfit, limits.MaxShortMisfitRatio * least);
        var ableToWin = grid.Inputs > 0 ? Math.Max(bestLinear.Score.Error, least) : double.PositiveInfinity;
        return [.. linear.Starts.Where(start => start.Value.Misfit <= Math.Min(holdingTheMotion, ableToWin)).Select(start => start.Key)];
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

namespace LOpInf.Learning;

/// <summary>The search where the channels show all modes, so that the coordinates of their basis are the model's.</summary>
internal sealed class ProjectedSearch(Measurements data, FitProblem problem, SearchSettings settings)
    : ModelSearch(data, problem, settings, "Searching")
{
    // The best model of each rank that was tried.
    private readonly List<Candidate> leaders = [];

    private readonly Dictionary<int, DifferentiatedGrid> grids = [];

    public SearchResult Run()
    {
        var plan = RankPlan.Of(Data, Options.Rank, Selection.Ranks);
        var (winner, ranks) = new RankSearch(Comparison, Budget, Selection.Ranks).Run<RankResult>(
            plan,
            (rank, lower) => SearchAt(rank, lower?.Best, plan),
            result => result.Best.Evaluation
        );
        Finalist Of(Refitted one) => new(one.Chosen, new GridModel(one.Fit.Ansatz, one.Fit.Misfit), one.Fit.Score);
        var decided = Decide(winner, TargetError(winner.Best.Rank, isHighest: true));

        // Each further coordinate is one more that an opening must tell, so the lower ranks stand by.
        var lower = leaders.Where(one => one.Rank < winner.Best.Rank).Reverse().Select(Refitted.AsSearched);
        return new SearchResult(Data, [.. decided.Concat(lower).Select(Of)], ranks, Runner);
    }

    /// <summary>By how much the best first model of the highest rank misses shots of one period, once fitted to them.</summary>
    public double OnePeriodMiss()
    {
        var rank = Data.Modes;
        var grid = GridOf(rank);

        // It has a budget of its own, so that the search is the same with and without it.
        var runner = new TrialRunner(new Budget(Selection.Budget), Options.Threads, _ => { });
        var fitter = FitterOn(grid.Grid, rank, Settings.Estimation);
        var starts = new StartingModels(Library, fitter, Comparison, runner, Selection.Starts);
        var best = starts.Solved(grid, Data.Pod.Basis(rank), null, Settings.Frame)[0];
        // A motion that snaps through is hard to follow for a period, but shows that the channels see the mode that snaps.
        if (best.Ansatz.Frame.Projection!.IsOneOfSeveralRests)
            return 0;

        var fitted = best.Relative < Settings.Modal.MaxShortMisfit ? best : fitter.FitRoughly(best, new WorkCounter());
        return fitted.Relative;
    }

    private DifferentiatedGrid GridOf(int rank) =>
        grids.TryGetValue(rank, out var grid) ? grid : grids[rank] = Resampling.ToGrid(Data, rank, Settings.Grid);

    /// <summary>Resamples the data, fits the first models, and adds terms to the best of them.</summary>
    /// <param name="lower">The best model of a lower rank.</param>
    private RankResult SearchAt(int rank, Candidate? lower, RankPlan plan)
    {
        Budget.BeginStage(plan.Ranks.Length == 1 ? Selection.Budget.SingleRank : Selection.Budget.PerRank);
        var grid = GridOf(rank);
        var fitter = FitterOn(grid.Grid, rank, Settings.Estimation);

        var startingModels = new StartingModels(Library, fitter, Comparison, Runner, Selection.Starts);
        var target = TargetError(rank, isHighest: rank == plan.Ranks[^1]);
        bool IsEnough(Candidate best) => best.Score.RemovableError < target || Budget.Left <= 0;
        var starts = startingModels.Fit(grid, Data.Pod.Basis(rank), lower, Settings.Frame, IsEnough);

        var search = TermSearchBy(fitter);
        var spread = Comparison.Best(starts);
        var isAffordable = rank <= Selection.Starts.MaxExhaustiveRank || Budget.Left > Library.Elements.Length * spread.Work;
        if (isAffordable && spread.Score.RemovableError > target)
            starts = [.. starts, .. search.Localised(spread, [Library.LocalSpring, .. Library.Elements])];

        var first = Comparison.Best(starts);
        var best = search.Grow(first, target);
        leaders.Add(best);
        return new RankResult(best, [.. starts.Where(start => start != first)], fitter);
    }

    /// <summary>While the basis or the noise is what limits the model, further terms are not worth their work.</summary>
    private double TargetError(int rank, bool isHighest)
    {
        var limits = Selection.Ranks;
        var ofBasis = Data.ProjectionError(rank) * (isHighest ? limits.TargetAtHighestRank : limits.TargetBelowHighestRank);
        return Math.Max(ofBasis, limits.NoiseFraction * Data.RelativeNoise);
    }
}

namespace LOpInf.Learning;

/// <summary>The search where the channels show all modes, so that the coordinates of their basis are the model's.</summary>
internal sealed class ProjectedSearch(Measurements data, FitProblem problem, SearchSettings settings)
    : ModelSearch(data, problem, settings, "Searching")
{
    public SearchResult Run()
    {
        var plan = RankPlan.Of(Data, Options.Rank, Selection.Ranks);
        var (winner, ranks) = new RankSearch(Comparison, Budget, Selection.Ranks).Run<RankResult>(
            plan,
            (rank, lower) => SearchAt(rank, lower?.Best, plan),
            result => result.Best.Evaluation
        );
        var (chosen, fitted) = Decide(winner, TargetError(winner.Best.Rank, isHighest: true));
        return new SearchResult(chosen, new GridModel(fitted.Ansatz, fitted.Shooting.Grid), ranks, Runner);
    }

    /// <summary>By how much the best first model of the highest rank misses shots of one period, once fitted to them.</summary>
    public double OnePeriodMiss()
    {
        var rank = Data.SignalRank;
        var grid = Resampling.ToGrid(Data, rank, Settings.Grid);

        // It has a budget of its own, so that the search is the same with and without it.
        var runner = new TrialRunner(new Budget(Selection.Budget), Options.Threads, _ => { });
        var fitter = FitterOn(grid.Grid, rank, Settings.Estimation);
        var starts = new StartingModels(Library, fitter, Comparison, runner, Selection.Starts);
        var best = starts.Solved(grid, Data.Pod.Basis(rank), null, Settings.Frame)[0];
        var fitted = best.Relative < Settings.Modal.MaxShortMisfit ? best : fitter.FitRoughly(best, new WorkCounter());
        return fitted.Relative;
    }

    /// <summary>Resamples the data, fits the first models, and adds terms to the best of them.</summary>
    /// <param name="lower">The best model of a lower rank.</param>
    private RankResult SearchAt(int rank, Candidate? lower, RankPlan plan)
    {
        Budget.BeginStage(plan.Ranks.Length == 1 ? Selection.Budget.SingleRank : Selection.Budget.PerRank);
        var grid = Resampling.ToGrid(Data, rank, Settings.Grid);
        var fitter = FitterOn(grid.Grid, rank, Settings.Estimation);

        var startingModels = new StartingModels(Library, fitter, Comparison, Runner, Selection.Starts);
        var starts = startingModels.Fit(grid, Data.Pod.Basis(rank), lower, Settings.Frame);
        var first = Comparison.Best(starts);

        var best = TermSearchBy(fitter).Grow(first, TargetError(rank, isHighest: rank == plan.Ranks[^1]));
        return new RankResult(best, [.. starts.Where(start => start != first)], fitter);
    }

    /// <summary>While the basis is what limits the model, further terms are not worth their work.</summary>
    private double TargetError(int rank, bool isHighest) =>
        Data.ProjectionError(rank) * (isHighest ? Selection.Ranks.TargetAtHighestRank : Selection.Ranks.TargetBelowHighestRank);
}

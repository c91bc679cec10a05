namespace LOpInf.Learning;

/// <summary>
/// The default method: searches ranks and terms by simulation, then fits the winner to all training samples.
/// This is the only place that knows all stages. It hands each the values that it needs.
/// </summary>
internal sealed class AutoMethod
{
    private readonly Measurements data;
    private readonly FitOptions options;
    private readonly SearchSettings settings;
    private readonly SelectionSettings selection;
    private readonly TermLibrary library;
    private readonly ModelComparison comparison;
    private readonly Budget budget;
    private readonly TrialRunner runner;

    private AutoMethod(Measurements data, FitOptions options, Action<FitProgress> progress, SearchSettings settings)
    {
        this.data = data;
        this.options = options;
        this.settings = settings;
        selection = settings.Selection;
        library = new TermLibrary(settings.Terms, options.Conservative);
        comparison = new ModelComparison(selection.Comparison);
        budget = new Budget(selection.Budget);
        runner = new TrialRunner(budget, options.Threads, progress);
    }

    public static Learned Fit(FitProblem problem) => Fit(problem, new SearchSettings());

    public static Learned Fit(FitProblem problem, SearchSettings settings)
    {
        var options = problem.Options;
        var quantity = problem.Channels[0].Quantity;
        var data = new Measurements(problem.Records, quantity, options.Rank, problem.Source, settings.Preparation);
        return new AutoMethod(data, options, problem.Progress, settings).Run();
    }

    private Learned Run()
    {
        var plan = RankPlan.Of(data, options.Rank, selection.Ranks);
        var (winner, ranks) = new RankSearch(comparison, budget, selection.Ranks).Run<RankResult>(
            plan,
            (rank, lower) => SearchAt(rank, lower?.Best, plan),
            result => result.Best.Evaluation
        );

        var finalists = Finalists(winner);
        var (chosen, fitted) = new Finals(comparison, selection.Finals).Decide(finalists, winner.Refiner, runner, budget);
        var guarded = GuardRadius.Choose(fitted, selection.Guard);

        var model = ModelAssembly.Of(options.Method, guarded, data, winner.Grid);
        var choices = Explanation.Of(data, ranks, chosen, guarded.GuardRadii, runner.Trials);
        return new Learned(model, data.Pod.SingularValues, [.. choices]) { Losses = runner.Losses };
    }

    /// <summary>Resamples the data, fits the first models, and adds terms to the best of them.</summary>
    /// <param name="lower">The best model of a lower rank.</param>
    private RankResult SearchAt(int rank, Candidate? lower, RankPlan plan)
    {
        budget.BeginStage(plan.Ranks.Length == 1 ? selection.Budget.SingleRank : selection.Budget.PerRank);
        var grid = Resampling.ToGrid(data, rank, settings.Grid);
        var refiner = RefinerOn(grid);
        var fitter = new CandidateFitter(refiner, comparison, data.ProjectionError(rank), options.Seed, settings.Estimation);

        var startingModels = new StartingModels(library, fitter, comparison, runner, selection.Starts);
        var starts = startingModels.Fit(grid, data.Pod.Basis(rank), lower, settings.Frame);
        var first = comparison.Best(starts);

        var terms = new TermSearch(library, fitter, comparison, runner, budget, selection.Terms);
        var best = terms.Grow(first, TargetError(rank, isHighest: rank == plan.Ranks[^1]));
        return new RankResult(best, [.. starts.Where(start => start != first)], grid, refiner, terms);
    }

    /// <summary>The best model without its needless terms, and at low ranks a few that were reached by other paths.</summary>
    private List<Candidate> Finalists(RankResult winner)
    {
        var search = winner.TermSearch;
        var rank = winner.Best.Rank;
        var target = TargetError(rank, isHighest: true);
        budget.BeginStage(selection.Budget.Pruning);
        List<Candidate> finalists = [search.Prune(winner.Best)];
        if (!search.WantsRunnersUp(winner.Best, target))
            return finalists;

        foreach (var start in search.RunnersUp(winner.OtherStarts))
        {
            budget.BeginStage(selection.Budget.PerRunnerUp);
            var grown = search.Grow(start, target);
            budget.BeginStage(selection.Budget.PerRunnerUp);
            finalists.Add(search.Prune(grown));
        }

        // The closest fit may have lost only because the motion changes its character in the part that was held out.
        finalists.Add(runner.ClosestFit(rank));
        return [.. finalists.Distinct()];
    }

    /// <summary>While the basis is what limits the model, further terms are not worth their work.</summary>
    private double TargetError(int rank, bool isHighest) =>
        data.ProjectionError(rank) * (isHighest ? selection.Ranks.TargetAtHighestRank : selection.Ranks.TargetBelowHighestRank);

    private Refiner RefinerOn(Grid grid) =>
        new(grid, new Scorer(data, settings.Score), options.Backend, settings.Estimation)
        {
            Range = FitRange.Search,
            ResidualCorrelation = selection.Fit.ResidualCorrelation,
            MaxSteps = selection.Fit.MaxSteps.First(limit => grid.Rank <= limit.MaxRank).Steps,
        };

    /// <summary>The best candidate of a rank, and what is needed to go on from it.</summary>
    /// <param name="OtherStarts">The first models that it did not grow from.</param>
    private sealed record RankResult(Candidate Best, Candidate[] OtherStarts, Grid Grid, Refiner Refiner, TermSearch TermSearch);
}

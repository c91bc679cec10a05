namespace LOpInf.Learning;

/// <summary>The best candidate of a rank, and what is needed to go on from it.</summary>
/// <param name="OtherStarts">The first models that it did not grow from.</param>
internal sealed record RankResult(Candidate Best, Candidate[] OtherStarts, CandidateFitter Fitter);

/// <summary>What a search found.</summary>
/// <param name="Chosen">The winner as the search left it.</param>
/// <param name="Fitted">The same after its last fit.</param>
/// <param name="Runner">It remembers all that was tried.</param>
internal sealed record SearchResult(Candidate Chosen, GridModel Fitted, RankChoice Ranks, TrialRunner Runner)
{
    /// <summary>Identified modes of the winner that may stand for one.</summary>
    public OverlappingModes? Overlap { get; init; }
}

/// <summary>What the searches over projected and over identified modes share: their tools, and how they end.</summary>
internal abstract class ModelSearch
{
    protected ModelSearch(Measurements data, FitProblem problem, SearchSettings settings, string stage)
    {
        Data = data;
        Options = problem.Options;
        Settings = settings;
        Library = new TermLibrary(settings.Terms, Options.Conservative);
        Comparison = new ModelComparison(Selection.Comparison);
        Budget = new Budget(Selection.Budget);
        Runner = new TrialRunner(Budget, Options.Threads, problem.Progress, stage);
    }

    protected Measurements Data { get; }

    protected FitOptions Options { get; }

    protected SearchSettings Settings { get; }

    protected SelectionSettings Selection => Settings.Selection;

    protected TermLibrary Library { get; }

    protected ModelComparison Comparison { get; }

    protected Budget Budget { get; }

    protected TrialRunner Runner { get; }

    protected Refiner RefinerOn(Grid grid, int rank, EstimationSettings estimation) =>
        new(grid, new Scorer(Data, grid, Settings.Score), Options.Backend, estimation)
        {
            Range = FitRange.Search,
            ResidualCorrelation = Selection.Fit.ResidualCorrelation,
            MaxSteps = Selection.Fit.MaxSteps.First(limit => rank <= limit.MaxRank).Steps,
        };

    protected CandidateFitter FitterOn(Grid grid, int rank, EstimationSettings estimation) =>
        new(RefinerOn(grid, rank, estimation), Comparison, Data.ProjectionError(grid.Coordinates), Options.Seed, estimation);

    protected TermSearch TermSearchBy(CandidateFitter fitter) =>
        new(Library, fitter, Comparison, Runner, Budget, Selection.Terms);

    /// <inheritdoc cref="Finals.Decide"/>
    /// <param name="targetError">A removable error that is small enough.</param>
    protected (Candidate Chosen, TrajectoryMisfit Fitted) Decide(RankResult winner, double targetError) =>
        new Finals(Comparison, Selection.Finals).Decide(Finalists(winner, targetError), winner.Fitter.Refiner, Runner, Budget);

    /// <summary>The best model without its needless terms, and at low ranks a few that were reached by other paths.</summary>
    private List<Candidate> Finalists(RankResult winner, double target)
    {
        var search = TermSearchBy(winner.Fitter);
        Budget.BeginStage(Selection.Budget.Pruning);
        List<Candidate> finalists = [search.Prune(winner.Best)];
        if (!search.WantsRunnersUp(winner.Best, target))
            return finalists;

        foreach (var start in search.RunnersUp(winner.OtherStarts))
        {
            Budget.BeginStage(Selection.Budget.PerRunnerUp);
            var grown = search.Grow(start, target);
            Budget.BeginStage(Selection.Budget.PerRunnerUp);
            finalists.Add(search.Prune(grown));
        }

        // The closest fit may have lost only because the motion changes its character in the part that was held out.
        finalists.Add(Runner.ClosestFit(winner.Best.Rank));
        return [.. finalists.Distinct()];
    }
}

namespace LOpInf.Learning;

/// <summary>The best candidate of a rank, and what is needed to go on from it.</summary>
/// <param name="OtherStarts">The first models that it did not grow from.</param>
internal sealed record RankResult(Candidate Best, Candidate[] OtherStarts, CandidateFitter Fitter);

/// <summary>A model that a search offers.</summary>
/// <param name="Chosen">As the search left it.</param>
/// <param name="Fitted">The same after its last fit.</param>
/// <param name="Score">Of that, from fitted starting states.</param>
internal sealed record Finalist(Candidate Chosen, GridModel Fitted, SimulationScore Score)
{
    /// <summary>Identified modes that may stand for one.</summary>
    public OverlappingModes? Overlap { get; init; }
}

/// <summary>What a search found.</summary>
/// <param name="Data">In the order of coordinates that it used.</param>
/// <param name="Finalists">The winner first, and then those that may replace it if it is hard to start.</param>
/// <param name="Runner">It remembers all that was tried.</param>
internal sealed record SearchResult(Measurements Data, Finalist[] Finalists, RankChoice Ranks, TrialRunner Runner)
{
    public Candidate Chosen => Finalists[0].Chosen;
}

/// <summary>What the searches over projected and over identified modes share: their tools, and how they end.</summary>
internal abstract class ModelSearch
{
    protected ModelSearch(Measurements data, FitProblem problem, SearchSettings settings, string stage)
    {
        Data = data;
        Options = problem.Options;
        Settings = settings;
        Library = new TermLibrary(settings.Terms, Options.Conservative, Options.TermChoice, data.Curve is not null);
        Comparison = new ModelComparison(Selection.Comparison);
        Budget = new Budget(Selection.Budget, data.Trends.Settings);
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
    protected Refitted[] Decide(RankResult winner, double targetError) =>
        new Finals(Comparison, Selection.Finals).Decide(Finalists(winner, targetError), winner.Fitter.Refiner, Runner, Budget);

    /// <summary>The best model without its needless terms, and at low ranks a few that were reached by other paths.</summary>
    private List<Candidate> Finalists(RankResult winner, double target)
    {
        var search = TermSearchBy(winner.Fitter);
        Budget.BeginStage(Selection.Budget.Pruning);
        List<Candidate> finalists = [search.Prune(winner.Best)];
        if (!search.WantsRunnersUp(winner.Best, target))
            return finalists;

        Budget.BeginStage(Selection.Budget.PerRank);
        finalists.Add(search.Prune(search.Exchange(finalists[0])));

        foreach (var start in search.RunnersUp(winner.OtherStarts))
        {
            Budget.BeginStage(Selection.Budget.PerRunnerUp);
            var grown = search.Grow(start, target);
            Budget.BeginStage(Selection.Budget.PerRunnerUp);
            finalists.Add(search.Prune(grown));
        }

        return [.. finalists.Distinct()];
    }
}

using LOpInf.Mechanics;

namespace LOpInf.Learning;

/// <summary>
/// The default method: searches ranks and terms by simulation, then fits the winner to all training samples. The modes are
/// projected from the channels where those show them all, and are otherwise identified from the course of the motion. Where
/// few channels leave that in doubt, both are tried.
/// </summary>
internal sealed class AutoMethod(Measurements data, FitProblem problem, SearchSettings settings)
{
    private const string Identified = "The modes were identified by the subspace method, since";

    private readonly ModalSearchSettings limits = settings.Modal;

    public static Learned Fit(FitProblem problem) => Fit(problem, new SearchSettings());

    public static Learned Fit(FitProblem problem, SearchSettings settings)
    {
        var data = new Measurements(problem.Records, problem.Options.Rank, problem.Source, settings.Preparation);
        return new AutoMethod(data, problem, settings).Run();
    }

    private Learned Run()
    {
        if (!data.CanProject)
            return Deliver(Identify(), $"{Identified} {WhyNotProjected()}.");
        var projection = new ProjectedSearch(data, problem, settings);
        if (problem.Options.Rank is not null || data.Channels.Length > settings.Grid.MaxObservedCoordinates)
            return Deliver(projection.Run());

        // Where the channels cannot tell the state even for one period, a search for their terms would be wasted.
        var miss = data.SignalRank <= settings.Selection.Starts.MaxExhaustiveRank ? projection.OnePeriodMiss() : 0;
        var identified = miss > limits.MaxShortMisfit ? Identify() : null;
        if (identified?.Chosen.Rank > data.SignalRank && IsDecisive(identified, Math.Min(1, miss)))
            return Deliver(identified, $"{Identified} the channels alone do not tell the state of the structure.");

        var projected = projection.Run();
        return projected.Chosen.Score.Error < limits.MinErrorToSeekHidden
            ? Deliver(projected)
            : Better(projected, identified ?? Identify());
    }

    /// <summary>
    /// Hidden modes are harder to start from a record's opening, so they must also be better as they are delivered.
    /// </summary>
    private Learned Better(SearchResult projected, SearchResult identified)
    {
        var error = projected.Chosen.Score.Error;
        var plain = Deliver(projected, "Hidden modes were sought too, and did not do clearly better.");
        var comparison = new ModelComparison(settings.Selection.Comparison);
        if (!IsDecisive(identified, error) || !comparison.Prefers(identified.Chosen.Evaluation, projected.Chosen.Evaluation))
            return plain;

        var hidden = Deliver(identified, $"{Identified} a model of the channels alone left an error of {Text.percent(error)}.");
        double ErrorOf(Learned learned) =>
            Fitter.Judge(learned, problem.Records, problem.Options).TrainingError ?? double.PositiveInfinity;
        return ErrorOf(hidden) < ErrorOf(plain) ? hidden : plain;
    }

    private SearchResult Identify() => new ModalSearch(data, problem, settings).Run();

    private bool IsDecisive(SearchResult identified, double rivalError) =>
        limits.IsDecisive(identified.Chosen.Score.Error, rivalError);

    private string WhyNotProjected() =>
        data.Inputs is not [] ? "the motion is forced"
        : data.Orders.Distinct().Count() > 1 ? "the channels measure different quantities"
        : "the rank is more than the channels show";

    /// <param name="origin">Where the modes come from. That goes without saying where all channels show them.</param>
    private Learned Deliver(SearchResult result, string? origin = null)
    {
        var guarded = GuardRadius.Choose(result.Fitted.Ansatz, settings.Selection.Guard);
        var model = ModelAssembly.Of(problem.Options.Method, guarded, data, result.Fitted.Grid);
        var tone = SteadyTone.In(guarded, result.Fitted.Grid);
        string?[] choices =
        [
            origin,
            tone?.ToString(),
            result.Overlap?.ToString(),
            .. Explanation.Of(data, result, guarded.GuardRadii),
            Explanation.OfOpening(model.Range),
        ];
        return new Learned(model, data.Pod.SingularValues, [.. choices.OfType<string>()])
        {
            Losses = result.Runner.Losses,
            Tone = tone,
        };
    }
}

using LOpInf.Mechanics;

namespace LOpInf.Learning;

/// <summary>Runs the search that suits the data, and the other one too where few channels leave that in doubt.</summary>
internal sealed class SearchChoice(Measurements data, FitProblem problem, SearchSettings settings)
{
    private const string Identified = "The modes were identified by the subspace method, since";

    private readonly ModalSearchSettings limits = settings.Modal;

    /// <summary>The better result, and where its modes come from. That goes without saying where all channels show them.</summary>
    public (SearchResult Result, string? Origin) Run()
    {
        if (!data.CanProject)
            return (Identify(), $"{Identified} {WhyNotProjected()}.");
        var projection = new ProjectedSearch(data, problem, settings);
        if (problem.Options.Rank is not null || data.Channels.Length > settings.Grid.MaxObservedCoordinates)
            return (projection.Run(), null);

        // Where the channels cannot tell the state even for one period, a search for their terms would be wasted.
        var miss = data.SignalRank <= settings.Selection.Starts.MaxExhaustiveRank ? projection.OnePeriodMiss() : 0;
        var identified = miss > limits.MaxShortMisfit ? Identify() : null;
        if (identified?.Chosen.Score.Error < limits.DecisiveErrorRatio * Math.Min(1, miss))
            return (identified, $"{Identified} the channels alone do not tell the state of the structure.");

        var projected = projection.Run();
        var error = projected.Chosen.Score.Error;
        if (error < limits.MinErrorToSeekHidden)
            return (projected, null);

        identified ??= Identify();
        var hiddenError = identified.Chosen.Score.Error;
        var comparison = new ModelComparison(settings.Selection.Comparison);
        return hiddenError < limits.DecisiveErrorRatio * error && comparison.Prefers(identified.Chosen.Evaluation, projected.Chosen.Evaluation)
            ? (identified, $"{Identified} a model of the channels alone left an error of {Text.percent(error)}.")
            : (projected, $"Modes that the channels do not show apart were sought too, and left an error of {Text.percent(hiddenError)}.");
    }

    private SearchResult Identify() => new ModalSearch(data, problem, settings).Run();

    private string WhyNotProjected() =>
        data.Inputs is not [] ? "the motion is forced"
        : data.Orders.Distinct().Count() > 1 ? "the channels measure different quantities"
        : "the rank is more than the channels show";
}

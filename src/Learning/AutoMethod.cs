namespace LOpInf.Learning;

/// <summary>
/// The default method: searches ranks and terms by simulation, then fits the winner to all training samples. The modes are
/// projected from the channels where those show them all, and are otherwise identified from the course of the motion.
/// </summary>
internal static class AutoMethod
{
    public static Learned Fit(FitProblem problem) => Fit(problem, new SearchSettings());

    public static Learned Fit(FitProblem problem, SearchSettings settings)
    {
        var data = new Measurements(problem.Records, problem.Options.Rank, problem.Source, settings.Preparation);
        var (result, origin) = new SearchChoice(data, problem, settings).Run();

        var guarded = GuardRadius.Choose(result.Fitted.Ansatz, settings.Selection.Guard);
        var model = ModelAssembly.Of(problem.Options.Method, guarded, data, result.Fitted.Grid);
        var tone = SteadyTone.In(guarded, result.Fitted.Grid);
        string?[] choices = [origin, tone?.ToString(), .. Explanation.Of(data, result, guarded.GuardRadii)];
        return new Learned(model, data.Pod.SingularValues, [.. choices.OfType<string>()])
        {
            Losses = result.Runner.Losses,
            Tone = tone,
        };
    }
}

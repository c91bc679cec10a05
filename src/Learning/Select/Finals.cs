namespace LOpInf.Learning;

/// <summary>A candidate as the search left it, and its last fit.</summary>
internal sealed record Refitted(Candidate Chosen, Refined Fit)
{
    public static Refitted AsSearched(Candidate candidate) => new(candidate, new Refined(candidate.Misfit, candidate.Score));
}

/// <summary>Fits the finalists to all training samples, and chooses among them with the validation samples too.</summary>
internal sealed class Finals(ModelComparison comparison, FinalsSettings settings)
{
    /// <summary>The finalists, the best first.</summary>
    /// <param name="refiner">That of the search at the finalists' rank.</param>
    public Refitted[] Decide(
        IReadOnlyList<Candidate> finalists,
        Refiner refiner,
        TrialRunner runner,
        Budget budget
    )
    {
        var refits = runner.Run(finalists, (finalist, work) => Refit(finalist, refiner, work));
        Refitted Kept(Refitted one) =>
            AcceptsRefit(one.Chosen.Score, one.Fit.Score, budget.TargetError) ? one : Refitted.AsSearched(one.Chosen);

        var refitted = finalists.Zip(refits, (finalist, refit) => new Refitted(finalist, refit));
        return [.. refitted.OrderBy(one => PenalisedError(one.Chosen.Evaluation, one.Fit.Score)).Select(Kept)];
    }

    /// <summary>One stretch that is held out can mislead, so the errors of both fits count, by their geometric mean.</summary>
    public double PenalisedError(Evaluation searched, SimulationScore refitted)
    {
        var error = Math.Sqrt(ErrorBound(searched.Score) * ErrorBound(refitted));
        return error * Math.Pow(1 + settings.Parsimony, Math.Log2(comparison.Size(searched)));
    }

    public bool AcceptsRefit(SimulationScore searched, SimulationScore refitted, double targetError) =>
        refitted.Error < settings.MaxErrorGrowth * searched.Error + targetError;

    private Refined Refit(Candidate finalist, Refiner refiner, WorkCounter work)
    {
        var final = refiner with
        {
            Range = FitRange.Training,
            ResidualCorrelation = finalist.ResidualCorrelation,
            MaxSteps = settings.MaxSteps,
            StepRefinement = settings.StepRefinement,
        };
        return final.Refine(finalist.Ansatz, finalist.Misfit, work);
    }

    /// <summary>The error, and as much as chance and the estimate of the noise leave open.</summary>
    private double ErrorBound(SimulationScore score)
    {
        var error = score.Overall;
        var fromNoise = settings.NoiseUncertainty * error.Noise;
        var fromChance = settings.ChanceUnknowns * error.ChancePerUnknown;
        return Math.Sqrt(error.AboveNoise + fromNoise + fromChance + comparison.Resolution * comparison.Resolution);
    }
}

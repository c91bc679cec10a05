namespace LOpInf.Learning;

/// <summary>Makes and fits the candidates of one rank.</summary>
/// <param name="refiner">Set up for the search range and the usual regularisation.</param>
/// <param name="projectionError">Of this rank.</param>
/// <param name="seed">For the first directions of ridges.</param>
internal sealed class CandidateFitter(
    Refiner refiner,
    ModelComparison comparison,
    double projectionError,
    int seed,
    EstimationSettings settings
)
{
    /// <summary>With one more term, which exerts no force yet.</summary>
    public Ansatz WithTerm(Ansatz ansatz, TermOption term)
    {
        var residuals = EquationError(ansatz).ForceResiduals();
        return ansatz.Adding(term.Create(ansatz.Frame, residuals, new Random(seed)));
    }

    public EquationMisfit EquationError(Ansatz ansatz) => new(ansatz, settings.EquationError);

    public Ansatz FitEquationError(Ansatz ansatz, double residualCorrelation, WorkCounter work) =>
        EquationErrorFit.Solve(ansatz, residualCorrelation, settings, work);

    /// <inheritdoc cref="Refiner.OnePeriodMisfit"/>
    public TrajectoryMisfit OnePeriodMisfit(Ansatz ansatz, WorkCounter work) => refiner.OnePeriodMisfit(ansatz, work);

    public Candidate Fit(TrajectoryMisfit start, WorkCounter work) =>
        Evaluated(refiner.Refine(start, work), refiner.ResidualCorrelation, work);

    /// <summary>Fits a variation of an earlier candidate, from where that one ended.</summary>
    public Candidate Refit(Candidate earlier, Ansatz ansatz, double residualCorrelation, WorkCounter work)
    {
        var regularised = refiner with { ResidualCorrelation = residualCorrelation };
        return Evaluated(regularised.Refine(ansatz, earlier.Misfit, work), residualCorrelation, work);
    }

    private Candidate Evaluated(Refined refined, double residualCorrelation, WorkCounter work)
    {
        var ansatz = refined.Ansatz;
        var evaluation = new Evaluation(ansatz.Rank, ansatz.Unknowns, refined.Score);
        if (comparison.IsOutOfPhase(refined.Score))
        {
            var withinBasis = OnePeriodMisfit(ansatz, work).Relative;
            evaluation = evaluation with { OnePeriodError = double.Hypot(withinBasis, projectionError) };
        }
        return new Candidate(refined.Misfit, evaluation, residualCorrelation);
    }
}

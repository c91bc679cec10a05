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
    public Refiner Refiner => refiner;

    /// <summary>The same, but for giving up fits that cannot beat a rival of this rank.</summary>
    public CandidateFitter Against(Candidate? rival) =>
        rival is { Misfit.Shooting.IsWhole: true }
            ? new(refiner with { MisfitToBeat = rival.Misfit.Relative }, comparison, projectionError, seed, settings)
            : this;

    /// <summary>With one more term, which exerts no force yet.</summary>
    public Ansatz WithTerm(Ansatz ansatz, TermOption term)
    {
        // Identified modes have no equation error. A term then starts where the others act, as a joint stiffens and rubs.
        var residuals = ansatz.Frame.Projection is null ? ForceOfTerms(ansatz) : EquationError(ansatz).ForceResiduals();
        return ansatz.Adding(term.Create(ansatz.Frame, residuals, new Random(seed)));
    }

    /// <summary>With a term in place of some blocks, which exerts their force as nearly as it can.</summary>
    public Ansatz Replacing(Ansatz ansatz, ParameterBlock[] blocks, TermOption term)
    {
        static Ansatz Without(Ansatz all, IEnumerable<ParameterBlock> some) =>
            some.Aggregate(all, (rest, one) => rest.Without(one));

        var rest = Without(ansatz, blocks);
        var lacking = ansatz.Frame.Projection is null
            ? ForceOfTerms(Without(ansatz, ansatz.TermBlocks.Except(blocks)))
            : EquationError(rest).ForceResiduals();
        return rest.Adding(term.Create(ansatz.Frame, lacking with { AreReplaced = true }, new Random(seed)));
    }

    /// <summary>
    /// How many times more time steps a variation takes than an earlier candidate. A projected grid is so fine that their
    /// number seldom decides the work.
    /// </summary>
    public double StepGrowth(Candidate earlier, Ansatz ansatz) =>
        ansatz.Frame.Projection is null
            ? Math.Max(1, refiner.ShootingOf(ansatz, int.MaxValue).Substeps / (double)earlier.Misfit.Shooting.Substeps)
            : 1;

    public EquationMisfit EquationError(Ansatz ansatz) => new(ansatz, settings.EquationError);

    public Ansatz FitEquationError(Ansatz ansatz, double residualCorrelation, WorkCounter work) =>
        EquationErrorFit.Solve(ansatz, residualCorrelation, settings, work);

    /// <inheritdoc cref="Refiner.OnePeriodMisfit"/>
    public TrajectoryMisfit OnePeriodMisfit(Ansatz ansatz, WorkCounter work) => refiner.OnePeriodMisfit(ansatz, work);

    /// <inheritdoc cref="Refiner.FitRoughly"/>
    public TrajectoryMisfit FitRoughly(TrajectoryMisfit start, WorkCounter work) => refiner.FitRoughly(start, work);

    public Candidate Fit(TrajectoryMisfit start, WorkCounter work) =>
        Evaluated(refiner.Refine(start, work), refiner.ResidualCorrelation, work);

    /// <summary>Fits a variation of an earlier candidate, from where that one ended.</summary>
    public Candidate Refit(Candidate earlier, Ansatz ansatz, double residualCorrelation, WorkCounter work)
    {
        var regularised = refiner with { ResidualCorrelation = residualCorrelation };
        return Evaluated(regularised.Refine(ansatz, earlier.Misfit, work), residualCorrelation, work);
    }

    /// <summary>Refits a variation of a candidate with that candidate's regularisation.</summary>
    public Candidate Refit(Candidate earlier, Ansatz variation, WorkCounter work) =>
        Refit(earlier, variation, earlier.ResidualCorrelation, work);

    private ForceResiduals ForceOfTerms(Ansatz ansatz) => ForceResiduals.OfTerms(ansatz, settings.EquationError.MinNodes);

    private Candidate Evaluated(Refined refined, double residualCorrelation, WorkCounter work)
    {
        var ansatz = refined.Ansatz;
        var evaluation = new Evaluation(ansatz.Rank, ansatz.Unknowns, refined.Score);
        if (comparison.IsOutOfPhase(refined.Score))
        {
            var withinBasis = ansatz.Frame.Projection is null
                ? refiner.OnePeriodMisfit(refined.Misfit, work)
                : OnePeriodMisfit(ansatz, work);
            evaluation = evaluation with { OnePeriodError = double.Hypot(withinBasis.Relative, projectionError) };
        }
        return new Candidate(refined.Misfit, evaluation, residualCorrelation);
    }
}

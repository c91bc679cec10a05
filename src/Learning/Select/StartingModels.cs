using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>
/// Gives the search at one rank its first candidates: a few whole models, of which the promising ones are refined.
/// </summary>
internal sealed class StartingModels(
    TermLibrary library,
    CandidateFitter fitter,
    ModelComparison comparison,
    TrialRunner runner,
    StartSettings settings
)
{
    /// <param name="basis">Channels × rank.</param>
    /// <param name="lower">The best model of a lower rank.</param>
    /// <param name="isEnough">Whether a model, or the work spent, makes further first models needless.</param>
    public Candidate[] Fit(
        DifferentiatedGrid grid,
        Matrix<double> basis,
        Candidate? lower,
        FrameSettings frames,
        Func<Candidate, bool> isEnough
    )
    {
        // Costly fits go one at a time, the smallest first, since one may leave too little error to pay for the next.
        var ranked = Solved(grid, basis, lower, frames);
        var isExhaustive = basis.ColumnCount <= settings.MaxExhaustiveRank;
        TrajectoryMisfit[][] batches = [.. isExhaustive ? ranked.Chunk(settings.Batch) : BestOfEachSet(ranked).Chunk(1)];

        List<Candidate> fitted = [];
        foreach (var (k, batch) in batches.Index())
        {
            var best = fitted is [] ? null : comparison.Best(fitted);
            if (best is not null && !isExhaustive && isEnough(best))
                break;

            // The first fits set the mark for all others, so none can begin before them.
            var later = best is null ? [] : batches.Skip(k + 1).SelectMany(next => Hopeful(next, best));
            fitted.AddRange(runner.Try([.. Hopeful(batch, best)], later));
        }
        return [.. fitted];
    }

    /// <summary>The first models as the equation error leaves them, by their misfit over one period, the least first.</summary>
    public TrajectoryMisfit[] Solved(DifferentiatedGrid grid, Matrix<double> basis, Candidate? lower, FrameSettings frames)
    {
        List<Func<ModalFrame>> estimates = [() => LinearModes.OfEqualMasses(grid, basis, frames)];
        if (MayNeedMasses(basis.ColumnCount, lower))
            estimates.Add(() => LinearModes.OfAnyMasses(grid, basis, frames));

        var isExhaustive = basis.ColumnCount <= settings.MaxExhaustiveRank;
        var plans = LinearModels(estimates, isExhaustive)
            .SelectMany(linear => library.StartingSets(linear.Frame, lower?.Terms ?? []).Select(terms => (linear, terms)));
        var solved = runner.Run([.. plans], (plan, work) => Solve(plan.linear, plan.terms, work));
        return [.. solved.OrderBy(misfit => misfit.Relative)];
    }

    private IEnumerable<TrialFit> Hopeful(TrajectoryMisfit[] starts, Candidate? best) =>
        starts
            .Where(start => best is null || comparison.CouldReplace(start.Ansatz.Unknowns, best.Evaluation))
            .Select(start => new TrialFit((start, best), work => fitter.Against(best).Fit(start, work)));

    private bool MayNeedMasses(int rank, Candidate? lower)
    {
        var equalMassesServed = lower is { Ansatz.Frame.EqualMasses: true } && !comparison.IsOutOfPhase(lower.Score);
        return rank > 1 && !(rank > settings.MaxRankToRetryMasses && equalMassesServed);
    }

    /// <summary>
    /// LOpInf, and the same with a learned mass matrix. Either is left out if it fits the accelerations far worse.
    /// </summary>
    private IEnumerable<Ansatz> LinearModels(List<Func<ModalFrame>> estimates, bool isExhaustive)
    {
        var misfits = runner.Run(estimates, (estimate, work) =>
            fitter.EquationError(fitter.FitEquationError(library.LinearModel(estimate()), settings.LinearCorrelation, work))
        );
        var equal = misfits.Single(misfit => misfit.Ansatz.Frame.EqualMasses);
        if (misfits.SingleOrDefault(misfit => misfit != equal) is not { } unequal)
            return [equal.Ansatz];

        var gain = equal.Relative / unequal.Relative;
        if (gain > settings.DecisiveMassGain)
            return [unequal.Ansatz];
        var minGain = isExhaustive ? settings.MinExhaustiveMassGain : settings.MinMassGain;
        return gain > minGain ? [equal.Ansatz, unequal.Ansatz] : [equal.Ansatz];
    }

    /// <summary>
    /// Too little regularisation can blow up, so it is raised until the model simulates better than the linear one.
    /// </summary>
    private TrajectoryMisfit Solve(Ansatz linear, TermOption[] terms, WorkCounter work)
    {
        var ansatz = terms.Aggregate(linear, fitter.WithTerm);
        var unsolved = fitter.OnePeriodMisfit(ansatz, work);
        if (terms.Length == 0)
            return unsolved;
        foreach (var correlation in settings.TermCorrelations)
        {
            var solved = fitter.OnePeriodMisfit(fitter.FitEquationError(ansatz, correlation, work), work);
            if (solved.Relative < unsolved.Relative)
                return solved;
        }
        return unsolved;
    }

    /// <summary>
    /// Each set of terms in the frame that suits it best, with equal masses on a tie, the smallest first. Their errors do not
    /// rank the sets: a weak and fast coordinate can spoil the accelerations, and with them any first model, yet refine well.
    /// </summary>
    /// <param name="ranked">By their errors, the least first.</param>
    private IEnumerable<TrajectoryMisfit> BestOfEachSet(TrajectoryMisfit[] ranked) =>
        ranked
            .OrderBy(misfit => misfit.Relative * (misfit.Ansatz.Frame.EqualMasses ? 1 : settings.MinMassGain))
            .DistinctBy(misfit => TermLibrary.KeyOf(misfit.Ansatz.Terms.Where(term => term.Kind is not null)))
            .Where(misfit => misfit.Ansatz.HasNonlinearForces || misfit.Relative <= settings.MaxLinearRatio * ranked[0].Relative)
            .OrderBy(misfit => misfit.Ansatz.Unknowns);
}

using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>
/// Gives a rank of identified modes its first nonlinear candidates, from a linear model that follows short shots.
/// </summary>
/// <param name="maxRatio">Those are refined that miss short shots by up to this multiple of the least.</param>
internal sealed class IdentifiedStarts(
    TermLibrary library,
    CandidateFitter fitter,
    ModelComparison comparison,
    TrialRunner runner,
    double maxRatio
)
{
    /// <param name="lower">The best model of a lower rank.</param>
    public Candidate[] Fit(Ansatz linear, Candidate? lower)
    {
        TermOption[][] sets = [.. library.StartingSets(linear.Frame, lower?.Terms ?? []).Where(terms => terms is not [])];
        if (sets is [])
            return [];

        var rough = runner.Run(sets, (terms, work) =>
            fitter.FitRoughly(fitter.OnePeriodMisfit(terms.Aggregate(linear, fitter.WithTerm), work), work)
        );
        var maxMisfit = maxRatio * rough.Min(misfit => misfit.Relative);
        var starts = runner.Try([.. rough.Where(misfit => misfit.Relative <= maxMisfit)], fitter.Fit);
        return [.. starts, .. Localised(comparison.Best(starts))];
    }

    /// <summary>Polynomials find a nonlinearity anywhere. If it is at one place, a single spring there does better.</summary>
    private Candidate[] Localised(Candidate spread)
    {
        ParameterBlock[] polynomials =
        [
            .. spread.Ansatz.TermBlocks.Where(block => block is PolynomialBlock { GuardedVariable: Variable.Position }),
        ];
        if (polynomials is [] || !library.Suits(library.LocalSpring, spread.Ansatz.Frame))
            return [];
        var local = fitter.Replacing(spread.Ansatz, polynomials, library.LocalSpring);
        return runner.Try([local], (ansatz, work) => fitter.Refit(spread, ansatz, work));
    }
}

namespace LOpInf.Learning;

/// <summary>Fits a model to the estimated accelerations, which gives multiple shooting its start.</summary>
internal static class EquationErrorFit
{
    /// <summary>Solves for all unknowns. The first step is the direct solve for those that enter linearly.</summary>
    public static Ansatz Solve(Ansatz ansatz, double residualCorrelation, EstimationSettings settings, WorkCounter work)
    {
        var limits = settings.EquationError;
        var maxSteps =
            !ansatz.Parameters.IsLinear ? limits.NonlinearSteps
            : ansatz.Frame.EqualMasses ? limits.LinearSteps
            : limits.MassSteps;
        LevenbergMarquardt<EquationMisfit> SolverFrom(Ansatz start) =>
            new(new EquationMisfit(start, limits), residualCorrelation, settings.Steps, work);

        var solver = SolverFrom(ansatz);
        for (var step = 0; step < maxSteps; step++)
        {
            var minGain = step < limits.OpeningSteps ? limits.MinOpeningGain : limits.MinGain;
            if (solver.Step() < minGain)
                break;

            // The first weights came from the errors of a model that was not fitted yet, so they are taken anew.
            if (step == 0)
                solver = SolverFrom(solver.Current.Ansatz);
        }
        return solver.Current.Ansatz;
    }
}

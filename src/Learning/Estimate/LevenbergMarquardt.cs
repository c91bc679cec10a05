namespace LOpInf.Learning;

/// <summary>
/// Minimises squares / variance + the cost of the priors, within the constraints. The variance is estimated from the
/// residuals before each step.
/// </summary>
/// <param name="residualCorrelation">
/// Residuals are not independent, so the variance is multiplied by this. That is the strength of the regularisation.
/// </param>
internal sealed class LevenbergMarquardt<T>(
    T start,
    double residualCorrelation,
    LevenbergMarquardtSettings settings,
    WorkCounter work
)
    where T : IMisfit<T>
{
    public T Current { get; private set; } = start;

    /// <summary>Is added to the curvature, in which the priors count as one. At zero the step is Gauss-Newton's.</summary>
    public double Damping { get; private set; }

    /// <summary>
    /// The part by which the cost differs from the least that the last step's quadratic model foresaw. That is about what the
    /// next step can gain. Infinite where the step was damped, and so did not aim at that least cost.
    /// </summary>
    public double Unforeseen { get; private set; } = double.PositiveInfinity;

    /// <summary>Takes a step, and returns the part by which it lowered the cost: zero where no step does.</summary>
    public double Step()
    {
        if (!double.IsFinite(Current.Squares))
            return 0;
        var linearisation = Current.Linearise(work);
        var model = ModelOf(linearisation);
        var cost = Current.Squares / model.Variance + model.Parameters.PriorCost;
        for (var trial = 0; trial < settings.MaxTrials; trial++)
        {
            if (model.Minimise(Damping, settings.Constraints, work) is not { } step)
            {
                // No step shows the curvature, so that of the priors stands in.
                RaiseDamping(trial, curvature: 1);
                continue;
            }

            var priorCost = step.Parameters.PriorCost;
            var next = linearisation.At(new(step.Parameters, StateStepFraction(trial), (cost - priorCost) * model.Variance));
            var nextCost = next.Squares / model.Variance + priorCost;
            if (nextCost < cost)
            {
                Current = next;
                var foreseen = model.Squares / model.Variance + model.Parameters.PriorCost - step.PredictedGain;
                Unforeseen = Damping > 0 ? double.PositiveInfinity : Math.Abs(1 - foreseen / nextCost);
                if (cost - nextCost > settings.GoodGainRatio * step.PredictedGain)
                    Damping /= settings.DampingDecrease;
                return 1 - nextCost / cost;
            }
            if (step.PredictedGain < settings.MinPredictedGain * cost && trial > 0)
                break;
            RaiseDamping(trial, Math.Max(0, step.PredictedGain) / (step.Length * step.Length + Numerical.Tiny));
        }
        return 0;
    }

    private QuadraticModel ModelOf(Linearisation<T> linearisation)
    {
        var variance = residualCorrelation * Current.Squares / Current.ResidualCount;
        if (!Current.IsLinear)
        {
            var local = new QuadraticModel(linearisation.Normal, Current.Parameters, variance);
            return EvidenceUpdate.Apply(local, Damping, null, settings.Evidence, work);
        }

        var model = new QuadraticModel(linearisation.Normal, Current.Parameters, variance * settings.LinearVarianceFraction);
        for (var round = 0; round < settings.LinearEvidenceRounds; round++)
            model = EvidenceUpdate.Apply(model, 0, residualCorrelation / Current.ResidualCount, settings.Evidence, work);
        return model;
    }

    private double StateStepFraction(int trial) =>
        Math.Pow(settings.StateStepDecrease, Math.Max(0, trial + 1 - settings.FullStateTrials));

    private void RaiseDamping(int trial, double curvature)
    {
        var factor = trial < settings.GentleTrials ? settings.DampingIncrease : settings.SteepDampingIncrease;
        Damping = Math.Max(factor * Damping, curvature / settings.CurvatureDivisor);
    }
}

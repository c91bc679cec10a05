using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>
/// Estimates the arithmetic of one trial. A search that stops by this count, not by the clock, is repeatable. The unit is
/// one multiply-add of a large matrix product, and the constants say roughly how many of those other work counts as.
/// They decide where a search stops, so changing one changes results.
/// </summary>
internal sealed class WorkCounter
{
    private const double PerSecond = 6.5e9;

    // A Newmark step: for the linear part and for each term, and for each number that defines the model.
    private const int StepPerTerm = 4000;
    private const double StepPerConstant = 60;

    // So many shots are simulated at once in the lanes of one core.
    private const int Lanes = 4;

    // A step of the sensitivities. Its forces are evaluated in batches, which is this many times cheaper than a step each.
    private const double SensitivityPerStep = 8000;
    private const double SensitivityPerEntry = 40;
    private const double BatchedForcesPerStep = 10;
    private const double EliminationPerShot = 3e6;

    // A step of uncoupled modes, for each mode and each input. Their sensitivities cost as much as several such steps.
    private const double ExactPerMode = 150;
    private const double ExactPerInput = 600;
    private const double ExactSensitivitySteps = 5;
    private const double ExactPerEntry = 10;

    private const double EquationPerNode = 3e3;
    private const double EquationPerEntry = 20;

    // A Gram matrix costs as if it had this many more columns, for packing its factors.
    private const int GramOverhead = 128;

    private const double FactorPerCall = 1e7;
    private const double FactorPerEntry = 300;
    private const double FactorPerCube = 1 / 4.0;

    private const double ScorePerSample = 1000;
    private const double ScorePerValue = 200;

    private double operations;
    private volatile bool isCancelled;

    /// <summary>The work so far, in nominal seconds. They weigh trials against each other, and forecast no time.</summary>
    public double Seconds => operations / PerSecond;

    /// <summary>Makes the trial throw after its next simulation.</summary>
    public void Cancel() => isCancelled = true;

    /// <param name="steps">Of all shots together, also where they were given up before their end.</param>
    public void AddShots(Integrator integrator, double steps, int shots)
    {
        if (isCancelled)
            throw new OperationCanceledException();
        operations += integrator is ExactIntegrator
            ? steps * OfExactStep(integrator.Dynamics)
            : steps / Math.Min(shots, Lanes) * OfStep(integrator.Dynamics);
    }

    /// <param name="width">The columns of the sensitivities.</param>
    public void AddSensitivities(Integrator integrator, double steps, int shots, int width)
    {
        var dynamics = integrator.Dynamics;
        var rank = dynamics.Size;
        if (integrator is ExactIntegrator)
        {
            operations += steps * (ExactSensitivitySteps * OfExactStep(dynamics) + ExactPerEntry * rank * width);
            return;
        }

        // The product is with the position, the velocity and the force.
        var product = (3.0 * rank + SensitivityPerEntry) * rank * width;
        var tangents = rank * OfStep(dynamics) / BatchedForcesPerStep;
        operations += steps * (SensitivityPerStep + product + tangents) + EliminationPerShot * shots;
    }

    public void AddEquationJacobian(int nodes, int rank, int width) =>
        operations += nodes * (EquationPerNode + (rank + EquationPerEntry) * rank * width);

    public void AddGram(long rows, int columns) => operations += rows * (columns + GramOverhead) * (columns / 2.0);

    public void AddCholesky(int size) =>
        operations += size * (double)size * (FactorPerCube * size + FactorPerEntry) + FactorPerCall;

    /// <param name="steps">Of the longest record.</param>
    public void AddScore(Integrator integrator, int steps, int samples)
    {
        AddShots(integrator, steps, 1);
        operations += samples * (ScorePerSample + ScorePerValue * integrator.Dynamics.Size);
    }

    private static double OfExactStep(Dynamics dynamics) => ExactPerMode * dynamics.Size + ExactPerInput * dynamics.Inputs;

    private static double OfStep(Dynamics dynamics) =>
        StepPerTerm * (1 + dynamics.Terms.Count) + StepPerConstant * dynamics.Constants;
}

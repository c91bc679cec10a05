namespace LOpInf.Learning;

/// <summary>Levenberg-Marquardt steps on misfit / variance + the priors, within the limits of the parts.</summary>
/// <param name="caution">Residuals are not independent. This many of them count as one, which is the regularisation.</param>
internal sealed class Descent<T>(T start, double caution)
    where T : Misfit<T>
{
    private const int MostTrials = 7;
    private const int DirectRounds = 3;

    private double damping;

    public T Current { get; private set; } = start;

    /// <summary>Takes a step, and returns the part by which it lowered the cost: zero where no step does.</summary>
    public double Step()
    {
        if (!double.IsFinite(Current.Squares))
            return 0;
        using var scope = Dense.Scope();
        var linear = Current.Linearise();

        // A direct solve starts from a hopeful variance. From the present one, it could take all that is missing for noise.
        var model = new QuadraticModel(
            linear.Normal,
            Current.Ansatz,
            caution * Current.Squares / Current.Count * (Current.IsDirect ? 0.01 : 1)
        );
        for (var round = 0; round < (Current.IsDirect ? DirectRounds : 1); round++)
            model = model.Adapted(Current.IsDirect ? 0 : damping, Current.IsDirect ? caution / Current.Count : null);

        double Cost(T misfit) => misfit.Squares / model.Variance + misfit.Ansatz.Surprise;
        var before = Current.Squares / model.Variance + model.Ansatz.Surprise;
        for (var trial = 0; trial < MostTrials; trial++)
        {
            using var inner = Dense.Scope();
            var curvature = 1.0;
            if (model.Step(damping) is var (moved, promised, length))
            {
                var next = linear.At(moved, trial < 2 ? 1 : Math.Pow(0.3, trial - 1));
                if (Cost(next) < before)
                {
                    (Current, damping) = (next, before - Cost(next) > 0.3 * promised ? damping / 10 : damping);
                    return 1 - Cost(next) / before;
                }

                // A step that promised nothing is not worth shortening. Otherwise, damping as large as the
                // curvature along it would halve it, and a tenth of that first trims its least certain directions.
                if (promised < 1e-4 * before && trial > 0)
                    break;
                curvature = Math.Max(0, promised) / (length * length + 1e-300);
            }
            damping = Math.Max((trial < 3 ? 4 : 30) * damping, curvature / 10);
        }
        return 0;
    }
}

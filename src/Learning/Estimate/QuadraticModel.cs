using System.Numerics.Tensors;

namespace LOpInf.Learning;

/// <summary>A step that the quadratic model proposes.</summary>
/// <param name="PredictedGain">By how much the model says that the cost falls.</param>
/// <param name="Length">In the deviations of the priors.</param>
internal sealed record ProposedStep(ParameterSet Parameters, double PredictedGain, double Length);

/// <summary>
/// The Gauss-Newton model of the cost near some values: cost(step) = cost + 2 slope · step + step · curvature · step.
/// Steps are measured in the deviations of the priors, so that neither their damping nor the result depends on units.
/// </summary>
internal sealed class QuadraticModel
{
    // Raises the diagonal by about its rounding error, which in a huge curvature would swamp that of the priors.
    private const double RoundingMargin = 1e-13;

    private readonly MatrixView normal;
    private readonly MatrixView curvature;
    private readonly double[] values;
    private readonly double[] deviations;
    private readonly double[] slope;

    /// <param name="normal">The Gram matrix of the Jacobian, with the residuals as its last column.</param>
    /// <param name="variance">Of a residual.</param>
    public QuadraticModel(MatrixView normal, ParameterSet parameters, double variance)
    {
        this.normal = normal;
        Parameters = parameters;
        Variance = variance + Numerical.Tiny;
        var priors = parameters.Priors;
        values = parameters.Values;
        deviations = [.. priors.Select(prior => prior.Deviation)];
        Offsets = [.. values.Zip(priors, (value, prior) => (value - prior.Mean) / prior.Deviation)];

        curvature = new MatrixView(Count, Count);
        slope = new double[Count];
        for (var i = 0; i < Count; i++)
        {
            var weight = deviations[i] / Variance;
            var row = curvature.Row(i);
            TensorPrimitives.Multiply(normal.Row(i)[..Count], weight, row);
            TensorPrimitives.Multiply(row, deviations, row);
            row[i] = (1 + RoundingMargin) * row[i] + 1;
            slope[i] = normal[i, Count] * weight + Offsets[i];
        }
    }

    public ParameterSet Parameters { get; }

    public double Variance { get; }

    /// <summary>Of the values from the means of their priors, in deviations.</summary>
    public double[] Offsets { get; }

    /// <summary>The sum of the squared residuals before any step.</summary>
    public double Squares => normal[Count, Count];

    private int Count => values.Length;

    /// <summary>The same residuals under other priors, or with another variance.</summary>
    public QuadraticModel With(ParameterSet parameters, double variance) => new(normal, parameters, variance);

    /// <summary>Of the damped curvature. Null where it is not finite, or rounding has made it indefinite.</summary>
    public Cholesky? Factor(double damping, WorkCounter work)
    {
        work.AddCholesky(Count);
        return Cholesky.Of(curvature, damping);
    }

    /// <summary>Of the undamped curvature by some unknowns, where the others are held. Null where it is not finite.</summary>
    public Cholesky? FactorFor(int[] unknowns)
    {
        double[] entries = [.. unknowns.SelectMany(i => unknowns.Select(j => curvature[i, j]))];
        return Cholesky.Of(new MatrixView(entries, unknowns.Length, unknowns.Length));
    }

    public double[] UnconstrainedStep(Cholesky factor) => factor.Solve([.. slope.Select(entry => -entry)]);

    /// <summary>The sum of the squared residuals after a step, if they were linear.</summary>
    public double SquaresAfter(double[] step)
    {
        double[] change = [.. step.Zip(deviations, (entry, deviation) => entry * deviation), 1];
        return TensorPrimitives.Dot<double>(change, normal.Times(change));
    }

    /// <summary>The feasible values that minimise the damped model, or null where it has no finite minimum.</summary>
    public ProposedStep? Minimise(double damping, ConstraintSettings settings, WorkCounter work)
    {
        if (Factor(damping, work) is not { } factor)
            return null;
        var step = CuttingPlanes.Minimise(factor, UnconstrainedStep(factor), ConstraintsBrokenBy, settings);
        if (!step.All(double.IsFinite))
            return null;
        var rise = 2 * TensorPrimitives.Dot<double>(slope, step) + TensorPrimitives.Dot<double>(curvature.Times(step), step);
        return new ProposedStep(After(step).Projected(), -rise, TensorPrimitives.Norm<double>(step));
    }

    private ParameterSet After(double[] step) =>
        Parameters.WithValues([.. values.Select((value, i) => value + step[i] * deviations[i])]);

    /// <summary>As constraints on the step.</summary>
    private IEnumerable<LinearConstraint> ConstraintsBrokenBy(double[] step) =>
        After(step)
            .ViolatedConstraints()
            .Select(onValues => new LinearConstraint(
                [.. onValues.Normal.Zip(deviations, (entry, deviation) => entry * deviation)],
                onValues.Bound - TensorPrimitives.Dot<double>(onValues.Normal, values)
            ));
}

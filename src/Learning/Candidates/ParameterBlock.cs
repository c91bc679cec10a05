using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>Normal · values ≥ Bound.</summary>
internal sealed record LinearConstraint(double[] Normal, double Bound);

/// <summary>The unknowns of one piece of the equations of motion, with their values.</summary>
internal abstract record ParameterBlock(Prior[] Priors)
{
    /// <summary>A constraint counts as met within this part of the unknowns' scale. Projection removes the rest.</summary>
    protected const double ConstraintTolerance = 1e-9;

    public double[] Values { get; init; } = [.. Priors.Select(prior => prior.Mean)];

    /// <summary>The option by which the search added it. Null for the blocks of the first linear model.</summary>
    public TermOption? Option { get; init; }

    /// <summary>How its unknowns change with the parameters, by rising degree. The values are then their means.</summary>
    public TrendBlock[] Trends { get; init; } = [];

    /// <summary>What it stands for, as users read it.</summary>
    public virtual string Name => Option?.Name ?? "";

    public int Count => Priors.Length;

    public double PriorCost => Priors.Zip(Values, (prior, value) => prior.Cost(value)).Sum();

    /// <summary>Whether the force is linear in the unknowns, so that one solve finds them.</summary>
    public virtual bool IsLinear => true;

    /// <summary>The most radians of the motion that a time step may span where this block acts.</summary>
    public virtual double MaxRadiansPerStep => double.PositiveInfinity;

    /// <summary>What the guard draws back before this block sees it. Null for a block that it leaves alone.</summary>
    public virtual Variable? GuardedVariable => null;

    public virtual bool IsNonlinearForce => GuardedVariable is not null;

    /// <summary>How many entries of z are its own.</summary>
    public virtual int MemorySize => 0;

    /// <summary>Whether it is part of C or F, which the guard keeps from adding energy.</summary>
    public virtual bool IsDamping => GuardedVariable == Variable.Velocity;

    /// <summary>The scale of an unknown's change with the parameters. It is zero for one that must not change.</summary>
    public virtual double VariationSize(int unknown) => Priors[unknown].Deviation;

    /// <summary>Without trends, where the polynomials of the parameters have some values. It may break constraints.</summary>
    public ParameterBlock At(double[] polynomials)
    {
        if (Trends is [])
            return this;
        double[] values = [.. Values];
        foreach (var trend in Trends)
            foreach (var ((unknown, factor), change) in trend.Links(polynomials).Zip(trend.Values))
                values[unknown] += factor * change;
        return this with { Values = values, Trends = [] };
    }

    public ParameterBlock WithTrendsUpTo(int degree) => this with { Trends = [.. Trends.Take(degree)] };

    public abstract Dynamics AddTo(Dynamics dynamics);

    /// <summary>
    /// Writes the derivative of force i by unknown k to rows[i · stride + k], which is zero on entry. The guard's part in it
    /// is left to <see cref="ForceDerivatives"/>.
    /// </summary>
    public abstract void Derivative(in Instants motion, Span<Lane512> rows, int stride);

    /// <summary>Constraints that the values break, and that all feasible values meet.</summary>
    public virtual IEnumerable<LinearConstraint> ViolatedConstraints()
    {
        foreach (var (k, prior) in Priors.Index())
        {
            var tolerance = ConstraintTolerance * prior.Deviation;
            if (Values[k] < prior.Min - tolerance)
                yield return new LinearConstraint(Axis(k, 1), prior.Min);
            else if (Values[k] > prior.Max + tolerance)
                yield return new LinearConstraint(Axis(k, -1), -prior.Max);
        }
    }

    /// <summary>The nearest feasible values.</summary>
    public virtual ParameterBlock Projected() =>
        this with
        {
            Values = [.. Values.Zip(Priors, (value, prior) => Math.Clamp(value, prior.Min, prior.Max))],
        };

    private double[] Axis(int unknown, double sign)
    {
        var axis = new double[Count];
        axis[unknown] = sign;
        return axis;
    }
}

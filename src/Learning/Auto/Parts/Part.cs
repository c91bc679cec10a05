using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>One instant of the motion.</summary>
internal readonly ref struct State(
    ReadOnlySpan<double> position,
    ReadOnlySpan<double> velocity,
    ReadOnlySpan<double> acceleration
)
{
    public ReadOnlySpan<double> Position { get; } = position;
    public ReadOnlySpan<double> Velocity { get; } = velocity;
    public ReadOnlySpan<double> Acceleration { get; } = acceleration;
}

/// <summary>An unknown: its Gaussian prior, and its bounds.</summary>
internal readonly record struct Prior(
    double Mean,
    double Spread,
    double Least = double.NegativeInfinity,
    double Most = double.PositiveInfinity
)
{
    /// <summary>Whether the spread is only a first guess. The data then scales all such spreads of a part together.</summary>
    public bool Adapts { get; init; }

    /// <summary>For a coefficient whose size is not known beforehand.</summary>
    public static Prior Open(double spread, double least = double.NegativeInfinity) => new(0, spread, least) { Adapts = true };
}

/// <summary>A linear condition on the unknowns of a part: Normal · values ≥ Least.</summary>
internal sealed record Limit(double[] Normal, double Least);

/// <summary>A part of the equations of motion, with values for its unknowns.</summary>
internal abstract record Part(Prior[] Priors)
{
    public double[] Values { get; init; } = [.. Priors.Select(prior => prior.Mean)];

    public int Count => Priors.Length;

    /// <summary>Whether the force is linear in the unknowns, so that one solve finds them.</summary>
    public virtual bool IsLinear => true;

    /// <summary>The most radians that a step may take where this part acts.</summary>
    public virtual double LargestTurn => double.PositiveInfinity;

    public abstract Dynamics AddTo(Dynamics dynamics);

    /// <summary>Writes the derivative of force i by unknown k to rows[i · stride + k], which is zero on entry.</summary>
    public abstract void Derivative(in State state, Span<double> rows, int stride);

    /// <summary>Conditions that the values break, and that all allowed values meet.</summary>
    public virtual IEnumerable<Limit> Violations()
    {
        foreach (var (k, prior) in Priors.Index())
        {
            var side =
                Values[k] < prior.Least - 1e-9 * prior.Spread ? 1
                : Values[k] > prior.Most + 1e-9 * prior.Spread ? -1
                : 0;
            if (side != 0)
                yield return new Limit([.. Values.Select((_, j) => j == k ? side : 0.0)], side > 0 ? prior.Least : -prior.Most);
        }
    }

    /// <summary>The nearest allowed values.</summary>
    public virtual Part Allowed() =>
        this with
        {
            Values = [.. Values.Zip(Priors, (value, prior) => Math.Clamp(value, prior.Least, prior.Most))],
        };
}

/// <summary>Moves the rest position, or the zero of the sensors. It acts on what is measured, not on the forces.</summary>
internal sealed record RestPart(Prior[] Priors) : Part(Priors)
{
    public static RestPart Of(Frame frame) =>
        new([.. frame.Sizes.Zip(frame.Omegas, (size, omega) => new Prior(0, size * Math.Pow(omega, frame.Grid.Data.Order)))]);

    public override Dynamics AddTo(Dynamics dynamics) => dynamics;

    public override void Derivative(in State state, Span<double> rows, int stride) { }
}

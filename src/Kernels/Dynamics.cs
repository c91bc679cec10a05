namespace LOpInf.Kernels;

/// <summary>M q'' + C q' + grad F(q') + K q + grad U(q) = 0, where U and F are the sums of the terms.</summary>
internal sealed record Dynamics(BandMatrix Mass, BandMatrix Damping, BandMatrix Stiffness, IReadOnlyList<Term> Terms)
{
    public int Size => Mass.Size;

    /// <summary>Null where the terms hold as they are, at any state.</summary>
    public Guard? Guard { get; init; }

    /// <summary>Null for free motion.</summary>
    public Load? Load { get; init; }

    /// <summary>How many numbers define it, which is a measure of the work in a force.</summary>
    public int Constants => new[] { Mass, Damping, Stiffness }.Sum(matrix => matrix.IsZero ? 0 : matrix.Band.Length)
        + Terms.Sum(term => term.Constants) + (Guard is null ? 0 : 2 * Size);

    public Dynamics Under(Load load) => this with { Load = load };

    /// <summary>Kinetic plus potential energy.</summary>
    public double Energy(ReadOnlySpan<double> position, ReadOnlySpan<double> velocity)
    {
        var energy = Mass.Energy(velocity) + Stiffness.Energy(position);
        if (Guard is not null) position = Guard.DrawnBack(position);
        foreach (var term in Terms)
            if (term.ActsOn == Variable.Position) energy += term.Energy(position);
        return energy;
    }
}

namespace LOpInf.Kernels;

/// <summary>M q'' + C q' + grad F(q') + K q + grad U(q) = 0, where U and F are the sums of the terms.</summary>
internal sealed record Dynamics(BandMatrix Mass, BandMatrix Damping, BandMatrix Stiffness, IReadOnlyList<Term> Terms)
{
    public int Size => Mass.Size;

    /// <summary>Null where the terms hold as they are, at any state.</summary>
    public Guard? Guard { get; init; }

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

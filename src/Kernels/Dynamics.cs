namespace LOpInf.Kernels;

/// <summary>
/// M q'' + C q' + K q + grad U(q) + grad F(q') + Σ w f(w·q, w·q', z) = B u. The terms on the position make U, those on the
/// velocity make F, and the elements on the state make the sum.
/// </summary>
internal sealed record Dynamics(BandMatrix Mass, BandMatrix Damping, BandMatrix Stiffness, IReadOnlyList<Term> Terms)
{
    public int Size => Mass.Size;

    /// <summary>Null where the terms hold as they are, at any state.</summary>
    public Guard? Guard { get; init; }

    /// <summary>B, as size × inputs.</summary>
    public double[] InputMatrix { get; init; } = [];

    /// <summary>The inputs act so much later than they were recorded, in B u and in D u. It may be negative.</summary>
    public double InputDelay { get; init; }

    public int Inputs => InputMatrix.Length / Size;

    /// <summary>The length of z, which holds the memory of each term in turn.</summary>
    public int MemorySize => Terms.Sum(term => term.MemorySize);

    /// <summary>How many numbers define it, which is a measure of the work in a force.</summary>
    public int Constants => new[] { Mass, Damping, Stiffness }.Sum(matrix => matrix.IsZero ? 0 : matrix.Band.Length)
        + Terms.Sum(term => term.Constants) + InputMatrix.Length + (Guard is null ? 0 : 2 * Size);

    /// <summary>The guard's <see cref="Guard.Metric"/>. Without a guard it is zero, which leaves every state inside.</summary>
    public double[] PositionMetric => Guard is null ? new double[Size] : Guard.Metric(Guard.PositionAxes);

    /// <inheritdoc cref="PositionMetric"/>
    public double[] VelocityMetric => Guard is null ? new double[Size] : Guard.Metric(Guard.VelocityAxes);

    public Dynamics WithInputs(double[] inputMatrix) => this with { InputMatrix = inputMatrix };

    public Dynamics WithMatrices(BandMatrix mass, BandMatrix damping, BandMatrix stiffness) =>
        this with { Mass = mass, Damping = damping, Stiffness = stiffness };

    public Dynamics WithTerms(IReadOnlyList<Term> terms) => this with { Terms = terms };

    /// <summary>Without C and F.</summary>
    public Dynamics Undamped() =>
        this with
        {
            Damping = BandMatrix.Diagonal(Size, 0),
            Terms = [.. Terms.Where(term => term.ActsOn != Variable.Velocity).Select(term => term.Undamped())],
        };

    /// <summary>Each term with the place in z where its memory begins.</summary>
    public IEnumerable<(Term Term, int FirstMemory)> TermsWithMemory()
    {
        var first = 0;
        foreach (var term in Terms)
        {
            yield return (term, first);
            first += term.MemorySize;
        }
    }

    /// <summary>z after the structure was loaded from rest to a position, along a straight line.</summary>
    public double[] MemoryAfterLoading(double[] position) => NextMemory(new double[MemorySize], position);

    /// <summary>z after the position has changed by <paramref name="travel"/>, along a straight line.</summary>
    public double[] NextMemory(double[] memory, double[] travel) =>
        [.. TermsWithMemory().SelectMany(at => (at.Term as Element)?.NextMemory(memory.AsSpan(at.FirstMemory), travel) ?? [])];

    public bool IsSizedAs(Dynamics other) =>
        ReferenceEquals(this, other) || (Size, MemorySize, Inputs) == (other.Size, other.MemorySize, other.Inputs);

    public bool Fits(Case one) =>
        one.Start.Position.Length == Size
        && one.Start.Velocity.Length == Size
        && (one.Start.Memory.Length == 0 || one.Start.Memory.Length == MemorySize)
        && (one.Input is null || one.Input.Inputs == Inputs);

    /// <summary>The loop of each entry of z, under a periodic motion.</summary>
    /// <param name="positions">Samples of one period × size.</param>
    public HysteresisLoop[] SteadyLoops(double[] positions) =>
        [.. Terms.OfType<Element>().SelectMany(element => element.SteadyLoops(positions))];

    /// <summary>Kinetic plus potential energy, with what the elements on the state hold.</summary>
    public double Energy(State state)
    {
        var energy = Mass.Energy(state.Velocity) + Stiffness.Energy(state.Position);
        var guarded = Guard?.DrawnBack(state.Position) ?? state.Position;
        foreach (var (term, first) in TermsWithMemory())
        {
            if (term.ActsOn == Variable.Position)
                energy += term.Energy(guarded);
            if (term.ActsOn == Variable.State)
                energy += term.Energy(
                    state.Position,
                    state.Memory.Length == 0 ? [] : state.Memory.AsSpan(first, term.MemorySize)
                );
        }
        return energy;
    }
}

namespace LOpInf.Kernels;

/// <summary>q, q' and z.</summary>
/// <param name="Memory">Empty where every joint is relaxed, or there is none.</param>
internal sealed record State(double[] Position, double[] Velocity, double[] Memory)
{
    public State(double[] position, double[] velocity) : this(position, velocity, []) { }

    /// <summary>From the position, the velocity and then the memory, in one array.</summary>
    public static State OfStacked(double[] state, int size) => new(state[..size], state[size..(2 * size)], state[(2 * size)..]);

    public double[] Stacked() => [.. Position, .. Velocity, .. Memory];
}

/// <summary>One motion to simulate. A batch of cases is what the kernels integrate, one in each lane.</summary>
/// <param name="Rows">How many to record, the start being the first.</param>
internal sealed record Case(State Start, int Rows)
{
    /// <summary>Null for free motion.</summary>
    public InputHistory? Input { get; init; }

    /// <summary>Its own coefficients, as at other values of a model's parameters. Null takes those of the batch.</summary>
    public Dynamics? Dynamics { get; init; }

    /// <summary>The time of the start, on the clock of the input.</summary>
    public double StartTime { get; init; }

    public Case With(Dynamics own) => this with { Dynamics = own };

    /// <summary>The rest of this case, from a later state on.</summary>
    public Case From(State state, double elapsed, int rows) =>
        this with { Start = state, StartTime = StartTime + elapsed, Rows = rows };
}

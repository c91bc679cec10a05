namespace LOpInf.Kernels;

/// <summary>What a term acts on.</summary>
internal enum Variable
{
    /// <summary>The term is part of the potential U.</summary>
    Position,

    /// <summary>The term is part of the dissipation F.</summary>
    Velocity,

    /// <summary>The term sees the position, the velocity and its memory. The guard leaves it alone.</summary>
    State,
}

/// <summary>An array of a term, with its last index running fastest.</summary>
internal sealed record TermArray(string Name, double[] Values, params int[] Shape)
{
    /// <summary>The bounds of its values.</summary>
    public (double Min, double Max) Bounds { get; init; } = (double.NegativeInfinity, double.PositiveInfinity);

    public static TermArray Vector(string name, double[] values) => new(name, values, values.Length);
}

/// <summary>
/// An immutable nonlinear force that is zero at rest. On the position or the velocity, it is the gradient of a scalar.
/// </summary>
internal abstract class Term
{
    /// <summary>
    /// In a printed direction, a coordinate is left out where it moves less than this part of the one that moves most.
    /// </summary>
    protected const double NegligibleCoordinate = 1e-3;

    protected Term(Variable actsOn, int size)
    {
        Require(actsOn != Variable.State || this is Element or Stretching, "only a law or stretching can act on the state");
        ActsOn = actsOn;
        Size = size;
    }

    public Variable ActsOn { get; }

    /// <summary>The number of coordinates.</summary>
    public int Size { get; }

    public abstract TermKind Kind { get; }

    /// <summary>Its kind in the model file.</summary>
    public virtual string Name => Kind.ToString().ToLowerInvariant();

    /// <summary>Everything that <see cref="TermKinds.Restore"/> needs to make this term again.</summary>
    public abstract IReadOnlyList<TermArray> Arrays { get; }

    /// <summary>The largest distance between two coordinates that the term couples.</summary>
    public virtual int Bandwidth => Size - 1;

    /// <summary>How many entries of z are its own.</summary>
    public virtual int MemorySize => 0;

    public virtual int Constants => Arrays.Sum(array => array.Values.Length);

    /// <param name="x">The velocity where the term acts on that, and else the position.</param>
    /// <param name="memory">Its own entries of z.</param>
    public abstract double Energy(ReadOnlySpan<double> x, ReadOnlySpan<double> memory = default);

    /// <summary>
    /// Appends the constants that the term's kernel reads, and returns the number of scratch slots that it needs.
    /// </summary>
    public abstract int Compile(List<int> integers, List<double> reals);

    /// <summary>The term written out, given symbols for q, q' and its own z. Null where that would be too long to read.</summary>
    public virtual TermFormulas? Formulas(Formula[] position, Formula[] velocity, Formula[] memory) => null;

    /// <summary>Without the viscous part that it may have beside its spring.</summary>
    public virtual Term Undamped() => this;

    protected static void Require(bool condition, string rule)
    {
        if (!condition)
            throw new ArgumentException(rule);
    }

    protected double Project(double[] rows, int row, ReadOnlySpan<double> x)
    {
        double sum = 0;
        for (var i = 0; i < Size; i++)
            sum += rows[row * Size + i] * x[i];
        return sum;
    }
}

/// <summary>The force on each coordinate, and the rate of each of the term's own entries of z.</summary>
internal sealed record TermFormulas(Formula[] Forces, Formula[] MemoryRates);

/// <summary>Where a term's kernel finds its constants and its input, and adds its force.</summary>
internal readonly record struct TermCall(int Size, int Integers, int Reals, int Input, int Force, int Scratch);

namespace LOpInf.Kernels;

/// <summary>A term of the position is part of the potential U, and one of the velocity is part of the dissipation F.</summary>
internal enum Variable
{
    Position,
    Velocity,
}

/// <summary>An array of a term, with its last index running fastest.</summary>
internal sealed record TermArray(string Name, double[] Values, params int[] Shape);

/// <summary>Coefficient · Factor, in the equation of one coordinate. Size is about the factor's largest value.</summary>
internal readonly record struct Summand(int Row, double Coefficient, string Factor, double Size);

/// <summary>An immutable scalar function of the position or the velocity. Its gradient is a force that is zero at the origin.</summary>
internal abstract class Term(Variable actsOn, int size)
{
    public Variable ActsOn { get; } = actsOn;

    /// <summary>The number of coordinates.</summary>
    public int Size { get; } = size;

    public abstract TermKind Kind { get; }

    /// <summary>Everything that <see cref="TermKinds.Restore"/> needs to make this term again.</summary>
    public abstract IReadOnlyList<TermArray> Arrays { get; }

    /// <summary>The largest distance between two coordinates that the term couples.</summary>
    public virtual int Bandwidth => Size - 1;

    public virtual int Constants => Arrays.Sum(array => array.Values.Length);

    public abstract double Energy(ReadOnlySpan<double> x);

    /// <summary>Appends the constants that the term's kernel reads, and returns the number of scratch slots that it needs.</summary>
    public abstract int Compile(List<int> integers, List<double> reals);

    /// <summary>The forces, written with the names of x and sized at its range. Null where that would be too long to read.</summary>
    public virtual Summand[]? Summands(string[] names, double[] range) => null;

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

/// <summary>Where a term's kernel finds its constants and its input, and adds its force.</summary>
internal readonly record struct TermCall(int Size, int Integers, int Reals, int Input, int Force, int Scratch);

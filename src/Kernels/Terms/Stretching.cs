using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>
/// Bending stretches a beam or a plate between its supports by the strain e = qᵀGq / 2, as in von Kármán's theory. The material
/// answers with the tension k e + c e' (Kelvin and Voigt), whose force is that times G q. It stores k e² / 2 and dissipates
/// c e'², so it needs no guard.
/// </summary>
internal sealed class Stretching : Term
{
    private readonly double[] strain;
    private readonly double stiffness;
    private readonly double damping;

    /// <param name="strain">G, which is symmetric, as size × size.</param>
    public Stretching(Variable actsOn, int size, double[] strain, double[] stiffness, double[] damping)
        : base(actsOn, size)
    {
        Require(actsOn == Variable.State, "stretching must act on the state");
        Require(strain.Length == size * size, "'strain' of stretching needs a row and a column for each coordinate");
        Require(
            strain.Index().All(at => at.Item == strain[at.Index % size * size + at.Index / size]),
            "'strain' must be symmetric"
        );
        Require(stiffness is [>= 0] && damping is [>= 0], "stretching needs one stiffness and one damping, neither negative");
        this.strain = strain;
        this.stiffness = stiffness[0];
        this.damping = damping[0];
    }

    public override TermKind Kind => TermKind.Stretching;

    public override IReadOnlyList<TermArray> Arrays =>
        [new("strain", strain, Size, Size), NotNegative("stiffness", stiffness), NotNegative("damping", damping)];

    public override Term Undamped() => new Stretching(ActsOn, Size, strain, [stiffness], [0]);

    public override double Energy(ReadOnlySpan<double> x, ReadOnlySpan<double> memory = default)
    {
        double twice = 0;
        for (var i = 0; i < Size; i++)
            twice += x[i] * Project(strain, i, x);
        return stiffness * twice * twice / 8;
    }

    public override TermFormulas Formulas(Formula[] position, Formula[] velocity, Formula[] memory)
    {
        Formula[] slopes = [.. strain.Chunk(Size).Select(row => Formula.Dot(row, position).Significant(NegligibleCoordinate))];
        Formula Along(Formula[] x) => Formula.Sum(slopes.Zip(x, (slope, entry) => slope * entry));
        var tension = (stiffness / 2 * Along(position) + damping * Along(velocity)).Bracketed();
        return new([.. slopes.Select(slope => tension * slope.Bracketed())], []);
    }

    public override int Compile(List<int> integers, List<double> reals)
    {
        reals.AddRange([stiffness / 2, damping]);
        Blocks.Append(reals, Size, Size, (i, j) => strain[i * Size + j]);
        return Size;
    }

    /// <param name="velocity">Its slot. The call's input is the position.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddForce<T, TMemory>(TMemory m, in TermCall call, int velocity)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<T, TMemory>
    {
        var n = m.Size(call.Size);
        var slopes = call.Scratch;
        Vectors<T, TMemory>.Clear(m, n, slopes);
        Blocks.AddForce<T, TMemory>(m, n, n, call.Reals + 2, call.Input, slopes);

        var elastic = m.Real(call.Reals) * Vectors<T, TMemory>.Dot(m, n, slopes, call.Input);
        var tension = m.AddScaled(call.Reals + 1, Vectors<T, TMemory>.Dot(m, n, slopes, velocity), elastic);
        var force = m.From(call.Force);
        for (var i = 0; i < n; i++)
            force[i] = T.MultiplyAdd(tension, m.From(slopes)[i], force[i]);
    }

    private static TermArray NotNegative(string name, double value) =>
        new(name, [value], 1) { Bounds = (0, double.PositiveInfinity) };
}

using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>Cubic springs or dampers between pairs of coordinates: the nonlinear assembly of a full-order system.</summary>
internal sealed class Springs : Term
{
    /// <summary>The first end of a spring that is fixed to the ground.</summary>
    public const int Ground = -1;

    private readonly int[] ends;
    private readonly double[] coefficients;

    /// <param name="ends">Springs × 2.</param>
    public Springs(Variable actsOn, int size, int[] ends, double[] coefficients) : base(actsOn, size)
    {
        Require(ends.Length == 2 * coefficients.Length, "a spring needs two ends");
        Require(ends.Chunk(2).All(end => Ground <= end[0] && end[0] < end[1] && end[1] < size), "a spring's ends must ascend");
        this.ends = ends;
        this.coefficients = coefficients;
    }

    public override TermKind Kind => TermKind.Springs;

    public override IReadOnlyList<TermArray> Arrays =>
    [
        new("ends", [.. ends.Select(end => (double)end)], coefficients.Length, 2),
        new("coefficients", coefficients, coefficients.Length),
    ];

    public override int Bandwidth => ends.Chunk(2).Select(end => end[0] == Ground ? 0 : end[1] - end[0]).DefaultIfEmpty().Max();

    public override double Energy(ReadOnlySpan<double> x, ReadOnlySpan<double> memory = default)
    {
        double sum = 0;
        for (var j = 0; j < coefficients.Length; j++)
            sum += coefficients[j] * Math.Pow(x[ends[2 * j + 1]] - (ends[2 * j] == Ground ? 0 : x[ends[2 * j]]), 4) / 4;
        return sum;
    }

    /// <summary>The same springs, seen in a basis given as basis(coordinate, mode).</summary>
    public Element InBasis(int rank, Func<int, int, double> basis)
    {
        var directions = ends.Chunk(2).SelectMany(
            end => Enumerable.Range(0, rank).Select(k => basis(end[1], k) - (end[0] == Ground ? 0 : basis(end[0], k))));
        return Element.Of<Ridge>(ActsOn, rank, [.. directions], [.. coefficients.SelectMany(cubic => new[] { 0, cubic })]);
    }

    public override int Compile(List<int> integers, List<double> reals)
    {
        integers.AddRange([coefficients.Length, .. ends]);
        reals.AddRange(coefficients);
        return 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddForce<T, TMemory>(TMemory m, in TermCall call)
        where T : unmanaged, ILane<T> where TMemory : struct, IMemory<T, TMemory>
    {
        int count = m.Integer(call.Integers), ends = call.Integers + 1, x = call.Input, force = call.Force;
        for (var j = 0; j < count; j++)
        {
            int from = m.Integer(ends + 2 * j), to = m.Integer(ends + 2 * j + 1);
            var stretch = from == Ground ? m[x + to] : m[x + to] - m[x + from];
            var pull = m.Real(call.Reals + j) * stretch * stretch * stretch;
            m[force + to] += pull;
            if (from != Ground) m[force + from] -= pull;
        }
    }
}

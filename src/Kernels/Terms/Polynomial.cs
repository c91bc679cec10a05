using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>Σₘ cₘ Πᵢ xᵢ^eₘᵢ over any set of monomials of degree two or more.</summary>
internal sealed class Polynomial : Term
{
    public const int HighestDegree = 16;

    private readonly int[] exponents;
    private readonly double[] coefficients;

    /// <param name="exponents">Monomials × size.</param>
    public Polynomial(Variable actsOn, int size, int[] exponents, double[] coefficients) : base(actsOn, size)
    {
        Require(exponents.Length == (long)coefficients.Length * size, "a polynomial needs a row of exponents for each coefficient");
        Require(
            exponents.Chunk(size).All(row => row.All(e => e is >= 0 and <= HighestDegree) && row.Sum() is >= 2 and <= HighestDegree),
            $"a monomial has a degree from 2 to {HighestDegree}");
        (this.exponents, this.coefficients) = (exponents, coefficients);
    }

    public override TermKind Kind => TermKind.Polynomial;

    public override IReadOnlyList<TermArray> Arrays =>
    [
        new("exponents", [.. exponents.Select(e => (double)e)], coefficients.Length, Size),
        new("coefficients", coefficients, coefficients.Length),
    ];

    public override double Energy(ReadOnlySpan<double> x)
    {
        double sum = 0;
        for (var m = 0; m < coefficients.Length; m++)
        {
            var product = coefficients[m];
            for (var i = 0; i < Size; i++)
                for (var e = exponents[m * Size + i]; e > 0; e--) product *= x[i];
            sum += product;
        }
        return sum;
    }

    public override Summand[] Summands(string[] names, double[] range) =>
    [
        .. from monomial in exponents.Chunk(Size).Zip(coefficients)
           from row in Enumerable.Range(0, Size)
           where monomial.First[row] > 0
           let factors = monomial.First.Select((e, i) => (Index: i, Power: i == row ? e - 1 : e)).Where(factor => factor.Power > 0)
           select new Summand(
               row, monomial.First[row] * monomial.Second,
               string.Join(' ', factors.Select(factor => names[factor.Index] + (factor.Power > 1 ? $"^{factor.Power}" : ""))),
               factors.Aggregate(1.0, (product, factor) => product * Math.Pow(range[factor.Index], factor.Power))),
    ];

    // The monomials form a tree: each is its parent times one coordinate. A monomial's coefficient hangs as a leaf
    // on its parent, so the kernel forms only products of one degree less, and each leaf costs two multiply-adds.
    public override int Compile(List<int> integers, List<double> reals)
    {
        List<(int Parent, int Factor, List<(int Factor, double Coefficient)> Leaves)> nodes = [(0, 0, [])];
        var children = new Dictionary<(int Parent, int Factor), int>();
        for (var m = 0; m < coefficients.Length; m++)
        {
            int node = 0, pending = -1;
            for (var i = 0; i < Size; i++)
                for (var e = exponents[m * Size + i]; e > 0; e--, pending = i)
                {
                    if (pending < 0) continue;
                    if (children.TryAdd((node, pending), nodes.Count)) nodes.Add((node, pending, []));
                    node = children[(node, pending)];
                }
            nodes[node].Leaves.Add((pending, coefficients[m]));
        }

        integers.Add(nodes.Count);
        foreach (var node in nodes) integers.AddRange([node.Parent, node.Factor, node.Leaves.Count]);
        foreach (var (factor, coefficient) in Enumerable.Reverse(nodes).SelectMany(node => node.Leaves))
        {
            integers.Add(factor);
            reals.Add(coefficient);
        }
        return 2 * nodes.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddForce<T, TMemory>(TMemory m, in TermCall call)
        where T : unmanaged, ILane<T> where TMemory : struct, IMemory<T>
    {
        int count = m.Integer(call.Integers), nodes = call.Integers + 1, x = call.Input, force = call.Force;
        int product = call.Scratch, slope = product + count;
        (m[product], m[slope]) = (1, 0);
        for (var k = 1; k < count; k++)
        {
            m[product + k] = m[product + m.Integer(nodes + 3 * k)] * m[x + m.Integer(nodes + 3 * k + 1)];
            m[slope + k] = default;
        }

        int leaf = nodes + 3 * count, real = call.Reals;
        for (var k = count - 1; k > 0; k--)
        {
            T value = m[product + k], sum = m[slope + k];
            for (var end = leaf + m.Integer(nodes + 3 * k + 2); leaf < end; leaf++, real++)
            {
                var i = m.Integer(leaf);
                T coefficient = m.Real(real);
                sum = T.MultiplyAdd(coefficient, m[x + i], sum);
                m[force + i] = T.MultiplyAdd(coefficient, value, m[force + i]);
            }
            int parent = m.Integer(nodes + 3 * k), factor = m.Integer(nodes + 3 * k + 1);
            m[slope + parent] = T.MultiplyAdd(sum, m[x + factor], m[slope + parent]);
            m[force + factor] = T.MultiplyAdd(sum, m[product + parent], m[force + factor]);
        }
    }
}

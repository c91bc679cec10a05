using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>Σₘ cₘ Πᵢ xᵢ^eₘᵢ over any set of monomials of degree two or more.</summary>
internal sealed class Polynomial : Term
{
    public const int HighestDegree = 16;

    private readonly int[] exponents;
    private readonly double[] coefficients;

    /// <param name="exponents">Monomials × size.</param>
    public Polynomial(Variable actsOn, int size, int[] exponents, double[] coefficients)
        : base(actsOn, size)
    {
        Require(
            exponents.Length == (long)coefficients.Length * size,
            "a polynomial needs a row of exponents for each coefficient"
        );
        Require(
            exponents
                .Chunk(size)
                .All(row => row.All(e => e is >= 0 and <= HighestDegree) && row.Sum() is >= 2 and <= HighestDegree),
            $"a monomial has a degree from 2 to {HighestDegree}"
        );
        this.exponents = exponents;
        this.coefficients = coefficients;
    }

    public override TermKind Kind => TermKind.Polynomial;

    public override IReadOnlyList<TermArray> Arrays =>
        [
            new("exponents", [.. exponents.Select(e => (double)e)], coefficients.Length, Size),
            new("coefficients", coefficients, coefficients.Length),
        ];

    public override int Constants => coefficients.Length;

    public override double Energy(ReadOnlySpan<double> x, ReadOnlySpan<double> memory = default)
    {
        double sum = 0;
        for (var m = 0; m < coefficients.Length; m++)
        {
            var product = coefficients[m];
            for (var i = 0; i < Size; i++)
                for (var e = exponents[m * Size + i]; e > 0; e--)
                    product *= x[i];
            sum += product;
        }
        return sum;
    }

    public override TermFormulas Formulas(Formula[] position, Formula[] velocity, Formula[] memory)
    {
        var x = ActsOn == Variable.Position ? position : velocity;
        Formula Derivative(int[] powers, int row) =>
            x.SelectMany((symbol, i) => Enumerable.Repeat(symbol, Math.Max(0, i == row ? powers[i] - 1 : powers[i])))
                .Aggregate((Formula)powers[row], (product, symbol) => product * symbol);

        Formula Force(int row) => Formula.Dot(coefficients, exponents.Chunk(Size).Select(powers => Derivative(powers, row)));
        return new([.. Enumerable.Range(0, Size).Select(Force)], []);
    }

    // The force is a matrix times products of one degree less. Those form a tree: each is its parent times one coordinate.
    // They are numbered by degree, so that the kernel's products do not wait for each other, and unused ones come first.
    public override int Compile(List<int> integers, List<double> reals)
    {
        List<(int Parent, int Factor, int Degree, double[]? Forces)> nodes =
        [
            .. Enumerable.Range(0, Size).Select(i => (-1, i, 1, (double[]?)null)),
        ];
        var children = new Dictionary<long, int>();
        int Child(int parent, int factor)
        {
            if (parent < 0)
                return factor;
            if (children.TryAdd((long)parent * Size + factor, nodes.Count))
                nodes.Add((parent, factor, nodes[parent].Degree + 1, null));
            return children[(long)parent * Size + factor];
        }

        for (var m = 0; m < coefficients.Length; m++)
            for (var row = 0; row < Size; row++)
            {
                var powers = exponents.AsSpan(m * Size, Size);
                if (powers[row] == 0)
                    continue;
                var node = -1;
                for (var i = 0; i < Size; i++)
                    for (var e = i == row ? 1 : 0; e < powers[i]; e++)
                        node = Child(node, i);
                nodes[node] = nodes[node] with { Forces = nodes[node].Forces ?? new double[Size] };
                nodes[node].Forces![row] += powers[row] * coefficients[m];
            }

        int[] order = [.. Enumerable.Range(0, nodes.Count).OrderBy(node => nodes[node].Degree)],
            place = new int[nodes.Count];
        for (var k = 0; k < order.Length; k++)
            place[order[k]] = k;
        var unused = order.TakeWhile(node => nodes[node].Forces is null).Count();
        integers.AddRange([nodes.Count, unused]);
        foreach (var node in order.Skip(Size))
            integers.AddRange([place[nodes[node].Parent], nodes[node].Factor]);
        Blocks.Append(reals, Size, nodes.Count - unused, (i, j) => nodes[order[unused + j]].Forces?[i] ?? 0);
        return nodes.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddForce<T, TMemory>(TMemory m, in TermCall call)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<T, TMemory>
    {
        int count = m.Integer(call.Integers),
            unused = m.Integer(call.Integers + 1),
            products = call.Scratch;
        Vectors<T, TMemory>.Copy(m, call.Size, call.Input, products);
        for (int k = products + call.Size, node = call.Integers + 2; k < products + count; k++, node += 2)
            m[k] = m[products + m.Integer(node)] * m[products + m.Integer(node + 1)];
        Blocks.AddProduct<T, TMemory>(m, call.Size, count - unused, call.Reals, products + unused, call.Force);
    }
}

using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>
/// How the force of a <see cref="Polynomial"/> is computed. Each of its monomials is a product of coordinates times one more, the
/// last. Those with the same last factor and degree form a group, whose force is that factor times a matrix times the products.
/// So the many products of the highest degree are never formed.
/// </summary>
internal sealed class HornerForm
{
    // The products begin with the number one, and then come the coordinates themselves.
    private const int One = 0;
    private const int FirstCoordinate = 1;

    // A search compiles the same monomials with other coefficients thousands of times.
    private static readonly ConditionalWeakTable<int[], HornerForm> Known = [];

    private readonly int size;
    private readonly Product[] products;
    private readonly Group[] groups;

    private HornerForm(int size, int[] exponents)
    {
        this.size = size;
        var tree = new Tree(size);
        List<Entry> entries = [];
        foreach (var (monomial, powers) in exponents.Chunk(size).Index())
        {
            for (var row = 0; row < size; row++)
            {
                if (powers[row] == 0)
                    continue;
                int[] factors = [.. powers.SelectMany((power, i) => Enumerable.Repeat(i, i == row ? power - 1 : power))];
                entries.Add(new Entry(tree.Find(factors.AsSpan(..^1)), factors[^1], row, monomial, powers[row]));
            }
        }

        products = tree.InOrder();
        groups = [.. entries.GroupBy(entry => (entry.Product.Degree, entry.Last)).Select(alike => new Group([.. alike]))];
    }

    /// <param name="exponents">Monomials × size.</param>
    public static HornerForm Of(int size, int[] exponents) =>
        Known.GetValue(exponents, _ => new HornerForm(size, exponents)) is var known && known.size == size
            ? known
            : new HornerForm(size, exponents);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddForce<T, TMemory>(TMemory m, in TermCall call)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<T, TMemory>
    {
        var n = m.Size(call.Size);
        var first = call.Scratch;
        var values = m.From(first);
        values[One] = 1;
        Vectors<T, TMemory>.Copy(m, n, call.Input, first + FirstCoordinate);

        var next = call.Integers;
        var count = m.Integer(next++);
        for (var k = FirstCoordinate + n; k < count; k++, next += 2)
            values[k] = values[m.Integer(next)] * values[m.Integer(next + 1)];

        var matrix = call.Reals;
        for (var left = m.Integer(next++); left > 0; left--, next += 3)
        {
            var columns = m.Integer(next + 1);
            Blocks.AddForce<T, TMemory>(m, n, columns, matrix, first + m.Integer(next), call.Force, first + m.Integer(next + 2));
            matrix += Blocks.Length(n, columns);
        }
    }

    /// <inheritdoc cref="Term.Compile"/>
    public int Compile(double[] coefficients, List<int> integers, List<double> reals)
    {
        integers.Add(products.Length);
        foreach (var product in products.AsSpan(FirstCoordinate + size))
            integers.AddRange([product.Parent!.Place, FirstCoordinate + product.Last]);

        integers.Add(groups.Length);
        foreach (var group in groups)
        {
            integers.AddRange([group.First, group.Columns, FirstCoordinate + group.Entries[0].Last]);
            var matrix = new double[size * group.Columns];
            foreach (var entry in group.Entries)
                matrix[(entry.Product.Place - group.First) * size + entry.Row] += entry.Power * coefficients[entry.Monomial];
            Blocks.Append(reals, size, group.Columns, (i, j) => matrix[j * size + i]);
        }
        return products.Length;
    }

    /// <summary>Its parent times one coordinate.</summary>
    private sealed class Product(Product? parent, int last)
    {
        public Product? Parent => parent;

        public int Last => last;

        public int Degree { get; } = parent is null ? 0 : parent.Degree + 1;

        /// <summary>Among the kernel's scratch slots.</summary>
        public int Place { get; set; }
    }

    /// <summary>What one monomial adds to one row of the force: power · coefficient · product · last coordinate.</summary>
    private sealed record Entry(Product Product, int Last, int Row, int Monomial, int Power);

    private sealed class Group(Entry[] entries)
    {
        public Entry[] Entries => entries;

        /// <summary>Its matrix has a column for each product from this place on, up to the last that it needs.</summary>
        public int First { get; } = entries.Min(entry => entry.Product.Place);

        public int Columns { get; } = entries.Max(entry => entry.Product.Place) - entries.Min(entry => entry.Product.Place) + 1;
    }

    private sealed class Tree
    {
        private readonly Product one = new(null, 0);
        private readonly Dictionary<(Product Parent, int Last), Product> children = [];

        public Tree(int size)
        {
            for (var i = 0; i < size; i++)
                Find([i]);
        }

        public Product Find(ReadOnlySpan<int> factors)
        {
            var product = one;
            foreach (var factor in factors)
            {
                var key = (product, factor);
                if (!children.TryGetValue(key, out var child))
                    children[key] = child = new Product(product, factor);
                product = child;
            }
            return product;
        }

        /// <summary>
        /// By degree, so that they do not wait for each other, and then by the last factor, so that a group's lie together.
        /// </summary>
        public Product[] InOrder()
        {
            Product[] ordered = [one, .. children.Values.OrderBy(product => product.Degree).ThenBy(product => product.Last)];
            foreach (var (place, product) in ordered.Index())
                product.Place = place;
            return ordered;
        }
    }
}

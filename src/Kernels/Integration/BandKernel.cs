using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>Products with constant band matrices, and solves with symmetric ones whose lower band lies in slots.</summary>
internal static class BandKernel<T, TMemory>
    where T : unmanaged, ILane<T>
    where TMemory : struct, IMemory<T, TMemory>
{
    /// <summary>Entry (i, j) of a lower band lies at Row(i) + j.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Row(int band, int bandwidth, int i) => band + bandwidth * (i + 1);

    /// <summary>y += A x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(TMemory m, int size, in Band matrix, int x, int y)
    {
        var n = m.Size(size);
        if (matrix.Blocks >= 0)
            Blocks.AddForce<T, TMemory>(m, n, n, matrix.Blocks, x, y);
        else if (matrix.Bandwidth == 0)
            AddDiagonalProduct(m.From(x).RealsFrom(matrix.Reals), n, m.From(y));
        else if (matrix.Bandwidth == 1)
            AddTridiagonalProduct(m.From(x).RealsFrom(matrix.Reals), n, m.From(y));
        else if (matrix.Bandwidth > 1)
            AddBandProduct(m, n, matrix, x, y);
    }

    /// <summary>Adds a multiple of a constant matrix to a lower band.</summary>
    public static void Add(TMemory m, int n, double factor, Band matrix, int band, int bandwidth)
    {
        for (var i = 0; i < n; i++)
            for (var j = Math.Max(0, i - matrix.Bandwidth); j <= i; j++)
                m[Row(band, bandwidth, i) + j] += factor * m.Real(matrix.Reals + BandMatrix.Position(matrix.Bandwidth, i, j));
    }

    /// <summary>Replaces A by -L and the inverse of D, where A = L D L'.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Factor(TMemory m, int n, int band, int bandwidth)
    {
        for (var i = 0; i < n; i++)
        {
            int row = Row(band, bandwidth, i),
                first = Math.Max(0, i - bandwidth);
            for (var j = first + 1; j < i; j++)
                m[row + j] += Vectors<T, TMemory>.Dot(m, j - first, row + first, Row(band, bandwidth, j) + first);
            var pivot = m[row + i];
            for (var j = first; j < i; j++)
            {
                var multiplier = m[row + j] * m[Row(band, bandwidth, j) + j];
                pivot -= multiplier * m[row + j];
                m[row + j] = 0 - multiplier;
            }
            m[row + i] = 1 / pivot;
        }
    }

    /// <summary>Replaces x by A⁻¹x, given the factors of A.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(TMemory m, int n, int band, int bandwidth, int x)
    {
        if (bandwidth == 1)
        {
            SolveTridiagonal(m.From(band), n, m.From(x));
            return;
        }

        // Each unknown waits for the one before it. So that one stays in a register, and enters its sum last.
        var before = m[x];
        for (var i = 1; i < n && bandwidth > 0; i++)
        {
            var (row, sum) = (Row(band, bandwidth, i), m[x + i]);
            for (var j = Math.Max(0, i - bandwidth); j < i - 1; j++)
                sum = T.MultiplyAdd(m[row + j], m[x + j], sum);
            m[x + i] = before = T.MultiplyAdd(m[row + i - 1], before, sum);
        }
        for (var i = n - 1; i >= 0; i--)
        {
            var (last, sum) = (Math.Min(n - 1, i + bandwidth), m[x + i] * m[Row(band, bandwidth, i) + i]);
            for (var j = last; j > i + 1; j--)
                sum = T.MultiplyAdd(m[Row(band, bandwidth, j) + i], m[x + j], sum);
            m[x + i] = before = last > i ? T.MultiplyAdd(m[Row(band, bandwidth, i + 1) + i], before, sum) : sum;
        }
    }

    /// <summary>Writes n × n slots, given the factors of A. The inverse is symmetric, so its rows are its columns.</summary>
    public static void Invert(TMemory m, int n, int band, int bandwidth, int inverse)
    {
        Vectors<T, TMemory>.Clear(m, n * n, inverse);
        for (var i = 0; i < n; i++)
        {
            m[inverse + i * n + i] = 1;
            Solve(m, n, band, bandwidth, inverse + i * n);
        }
    }

    /// <param name="x">Its real constants are the diagonal.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddDiagonalProduct(TMemory x, int n, TMemory y)
    {
        for (var i = 0; i < n; i++)
            y[i] = x.AddScaled(i, x[i], y[i]);
    }

    /// <param name="x">Its real constants are the band, in rows of three.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTridiagonalProduct(TMemory x, int n, TMemory y)
    {
        T before = default;
        var own = x[0];
        for (var left = n - 1; left > 0; left--, x = x.From(1).RealsFrom(3), y = y.From(1))
        {
            var after = x[1];
            y[0] += x.AddScaled(2, after, x.AddScaled(1, own, x.Real(0) * before));
            before = own;
            own = after;
        }
        y[0] += x.AddScaled(1, own, x.Real(0) * before);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddBandProduct(TMemory m, int n, in Band matrix, int x, int y)
    {
        var b = matrix.Bandwidth;
        for (var i = 0; i < n; i++)
        {
            var first = Math.Max(0, i - b);
            var count = Math.Min(n - 1, i + b) - first + 1;
            m[y + i] += Vectors<T, TMemory>.Project(m, count, matrix.Reals + BandMatrix.Position(b, i, first), x + first);
        }
    }

    /// <param name="row">The factors, in rows of two: the entry of -L, and that of the inverse of D.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SolveTridiagonal(TMemory row, int n, TMemory x)
    {
        var known = x[0];
        for (var left = n - 1; left > 0; left--)
        {
            row = row.From(2);
            x = x.From(1);
            x[0] = known = T.MultiplyAdd(row[0], known, x[0]);
        }
        x[0] = known *= row[1];
        for (var left = n - 1; left > 0; left--)
        {
            row = row.From(-2);
            x = x.From(-1);
            x[0] = known = T.MultiplyAdd(row[2], known, x[0] * row[1]);
        }
    }
}

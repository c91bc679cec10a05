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
    public static void AddProduct(TMemory m, int n, Band matrix, int x, int y)
    {
        var b = matrix.Bandwidth;
        if (b < 0)
            return;
        if (matrix.Blocks >= 0)
        {
            Blocks.AddProduct<T, TMemory>(m, n, n, matrix.Blocks, x, y);
            return;
        }
        for (var i = 0; i < n; i++)
        {
            if (b == 1 && i > 0 && i < n - 1)
            {
                var row = m.RealsFrom(matrix.Reals + 3 * i);
                m[y + i] += T.MultiplyAdd(
                    row.Real(2),
                    m[x + i + 1],
                    T.MultiplyAdd(row.Real(1), m[x + i], row.Real(0) * m[x + i - 1])
                );
                continue;
            }
            int first = Math.Max(0, i - b),
                count = Math.Min(n - 1, i + b) - first + 1;
            m[y + i] += Vectors<T, TMemory>.Project(m, count, matrix.Reals + BandMatrix.Position(b, i, first), x + first);
        }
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
}

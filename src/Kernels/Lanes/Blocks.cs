using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>
/// Constant matrices in blocks of up to six rows, each block column after column, so that its sums stay in registers.
/// </summary>
internal static class Blocks
{
    public const int Rows = 6;

    private const int NoScale = -1;

    /// <summary>The last block is filled up with zeros.</summary>
    public static int Length(int rows, int columns) => (rows + Rows - 1) / Rows * Rows * columns;

    public static void Append(List<double> reals, int rows, int columns, Func<int, int, double> entry)
    {
        for (var first = 0; first < rows; first += Rows)
            for (var j = 0; j < columns; j++)
                for (var i = first; i < first + Rows; i++)
                    reals.Add(i < rows ? entry(i, j) : 0);
    }

    /// <summary>y += A x, where A has a row for each coordinate.</summary>
    /// <param name="scale">The slot of a factor of A x.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddForce<T, TMemory>(TMemory m, int size, int columns, int matrix, int x, int y, int scale = NoScale)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<T, TMemory>
    {
        // Only a memory of a fixed size answers anything but zero here.
        if (m.Size(0) > 0)
            AddBlock<T, TMemory>(m, m.Size(0), columns, matrix, x, y, scale);
        else
            AddProduct<T, TMemory>(m, size, columns, matrix, x, y, scale);
    }

    /// <summary>y += A x.</summary>
    /// <param name="scale">The slot of a factor of A x.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct<T, TMemory>(TMemory m, int rows, int columns, int matrix, int x, int y, int scale = NoScale)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<T, TMemory>
    {
        for (var left = rows; left > 0; left -= Rows, y += Rows, matrix += Rows * columns)
        {
            if (left >= Rows)
                AddBlock<T, TMemory>(m, Rows, columns, matrix, x, y, scale);
            else if (left == 1)
                AddBlock<T, TMemory>(m, 1, columns, matrix, x, y, scale);
            else
                AddBlock<T, TMemory>(m, left, columns, matrix, x, y, scale);
        }
    }

    /// <remarks>It is inlined, so that the tests of the rows vanish wherever their number is a constant.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddBlock<T, TMemory>(TMemory m, int rows, int columns, int matrix, int x, int y, int scale)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<T, TMemory>
    {
        T times = 1;
        if (scale != NoScale)
            times = m[scale];
        if (m.TryAddBlock(rows, columns, matrix, x, y, times))
            return;

        T s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default;
        var column = m.From(x).RealsFrom(matrix);
        for (var left = columns; left > 0; left--, column = column.From(1).RealsFrom(Rows))
        {
            var factor = column[0];
            s0 = column.AddScaled(0, factor, s0);
            if (rows > 1)
                s1 = column.AddScaled(1, factor, s1);
            if (rows > 2)
            {
                s2 = column.AddScaled(2, factor, s2);
                s3 = column.AddScaled(3, factor, s3);
            }
            if (rows > 4)
            {
                s4 = column.AddScaled(4, factor, s4);
                s5 = column.AddScaled(5, factor, s5);
            }
        }

        var sum = m.From(y);
        sum[0] = T.MultiplyAdd(times, s0, sum[0]);
        if (rows > 1)
            sum[1] = T.MultiplyAdd(times, s1, sum[1]);
        if (rows > 2)
            sum[2] = T.MultiplyAdd(times, s2, sum[2]);
        if (rows > 3)
            sum[3] = T.MultiplyAdd(times, s3, sum[3]);
        if (rows > 4)
            sum[4] = T.MultiplyAdd(times, s4, sum[4]);
        if (rows > 5)
            sum[5] = T.MultiplyAdd(times, s5, sum[5]);
    }
}

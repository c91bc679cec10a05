using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>
/// Constant matrices in blocks of up to six rows, each block column after column, so that its sums stay in registers.
/// </summary>
internal static class Blocks
{
    public const int Rows = 6;

    /// <summary>The last block is filled up with zeros.</summary>
    public static int Length(int rows, int columns) => (rows + Rows - 1) / Rows * Rows * columns;

    public static void Append(List<double> reals, int rows, int columns, Func<int, int, double> entry)
    {
        for (var first = 0; first < rows; first += Rows)
            for (var j = 0; j < columns; j++)
                for (var i = first; i < first + Rows; i++)
                    reals.Add(i < rows ? entry(i, j) : 0);
    }

    /// <summary>y += A x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct<T, TMemory>(TMemory m, int rows, int columns, int matrix, int x, int y)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<T, TMemory>
    {
        for (var left = rows; left > 0; left -= Rows, y += Rows)
        {
            T s0 = default,
                s1 = default,
                s2 = default,
                s3 = default,
                s4 = default,
                s5 = default;
            for (var j = x; j < x + columns; j++, matrix += Rows)
            {
                var column = m.RealsFrom(matrix);
                var factor = m[j];
                s0 = column.AddScaled(0, factor, s0);
                s1 = column.AddScaled(1, factor, s1);
                s2 = column.AddScaled(2, factor, s2);
                if (left <= 3)
                    continue;
                s3 = column.AddScaled(3, factor, s3);
                s4 = column.AddScaled(4, factor, s4);
                s5 = column.AddScaled(5, factor, s5);
            }
            m[y] += s0;
            if (left > 1)
                m[y + 1] += s1;
            if (left > 2)
                m[y + 2] += s2;
            if (left > 3)
                m[y + 3] += s3;
            if (left > 4)
                m[y + 4] += s4;
            if (left > 5)
                m[y + 5] += s5;
        }
    }
}

using System.Runtime.CompilerServices;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>
/// Products of a small matrix with a wide one. They are too small, and too many, to pay for the packing that
/// <see cref="Products"/> does.
/// </summary>
internal static unsafe class SmallProduct
{
    // A tile has four rows of two vectors. That makes eight sums, which stay in registers.
    private const int TileRows = 4;

    // Rows hold whole tiles, and whole lanes of eight for the callers' own loops.
    private static int Granule => Math.Max(2 * SimdBackend.WidestLanes, Lane512.Width);

    /// <summary>The wide matrix's rows must have a padded length.</summary>
    public static int Padded(int width) => (width + Granule - 1) / Granule * Granule;

    /// <summary>result (rows × width) = left (rows × inner) · right (inner × width), all by rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> result, int width) =>
        Multiply(left, right, [], result, width);

    /// <summary>The same, where the right factor's rows lie in two parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(
        ReadOnlySpan<double> left,
        ReadOnlySpan<double> upper,
        ReadOnlySpan<double> lower,
        Span<double> result,
        int width
    )
    {
        var rows = result.Length / width;
        var inner = (upper.Length + lower.Length) / width;
        ArgumentOutOfRangeException.ThrowIfNotEqual(left.Length, rows * inner);
        fixed (double* factors = left, above = upper, below = lower, product = result)
        {
            var right = new Parts(above, above + upper.Length, below, below + lower.Length);
            if (SimdBackend.WidestLanes == Lane512.Width)
                Multiply<Lane512>(factors, rows, inner, right, product, width);
            else if (SimdBackend.WidestLanes == Lane256.Width)
                Multiply<Lane256>(factors, rows, inner, right, product, width);
            else
                Multiply<Lane128>(factors, rows, inner, right, product, width);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply<T>(double* left, nint rows, nint inner, in Parts right, double* result, nint width)
        where T : unmanaged, ILane<T>
    {
        for (nint column = 0; column < width; column += 2 * T.Width)
        {
            nint row = 0;
            for (; row + TileRows <= rows; row += TileRows)
                Tile<T>(TileRows, left + row * inner, inner, right, column, result + row * width, width);
            if (row + 1 == rows)
                Tile<T>(1, left + row * inner, inner, right, column, result + row * width, width);
            else if (row < rows)
                Tile<T>(rows - row, left + row * inner, inner, right, column, result + row * width, width);
        }
    }

    /// <remarks>It is inlined, so that the tests of the rows vanish where their number is a constant.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Tile<T>(nint rows, double* left, nint inner, in Parts right, nint column, double* result, nint width)
        where T : unmanaged, ILane<T>
    {
        TileRow<T> row0 = default, row1 = default, row2 = default, row3 = default;
        var end = right.UpperEnd;
        for (var from = right.Upper; from < end; left++)
        {
            var first = *(T*)(from + column);
            var second = *((T*)(from + column) + 1);
            row0.Add(left[0], first, second);
            if (rows > 1)
                row1.Add(left[inner], first, second);
            if (rows > 2)
                row2.Add(left[2 * inner], first, second);
            if (rows > 3)
                row3.Add(left[3 * inner], first, second);

            from += width;
            if (from == right.UpperEnd && end != right.LowerEnd)
            {
                from = right.Lower;
                end = right.LowerEnd;
            }
        }

        row0.Store(result + column);
        if (rows > 1)
            row1.Store(result + width + column);
        if (rows > 2)
            row2.Store(result + 2 * width + column);
        if (rows > 3)
            row3.Store(result + 3 * width + column);
    }

    private readonly struct Parts(double* upper, double* upperEnd, double* lower, double* lowerEnd)
    {
        public readonly double* Upper = upper;
        public readonly double* UpperEnd = upperEnd;
        public readonly double* Lower = lower;
        public readonly double* LowerEnd = lowerEnd;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace LOpInf.Kernels;

internal static class Columns
{
    // So many vectors are summed at a time, since each addition waits for the one before it.
    private const int Tile = 4;

    /// <summary>target += factor · source.</summary>
    /// <remarks>Most are short, and TensorPrimitives would spend longer on preparing than on adding.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public static void AddMultiple(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        var from = MemoryMarshal.Cast<double, Vector<double>>(source);
        var to = MemoryMarshal.Cast<double, Vector<double>>(target)[..from.Length];
        for (var k = 0; k < from.Length; k++)
            to[k] = Vector.MultiplyAddEstimate(new Vector<double>(factor), from[k], to[k]);
        for (var k = from.Length * Vector<double>.Count; k < source.Length; k++)
            target[k] = double.MultiplyAddEstimate(factor, source[k], target[k]);
    }

    /// <summary>product = left · right, all stored by columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> product, int rows)
    {
        var inner = left.Length / rows;
        product.Clear();
        for (var j = 0; j * rows < product.Length; j++)
            Combine(left, right.Slice(j * inner, inner), product.Slice(j * rows, rows));
    }

    /// <summary>
    /// Replaces the right sides by the solutions, by Gauss-Jordan elimination with partial pivoting. They are not finite for a
    /// singular matrix. It takes half as much arithmetic again as an LU solve, but all of it on whole columns.
    /// </summary>
    /// <param name="entries">The columns of a square matrix, which are overwritten, and then those of the right sides.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(Span<double> entries, int size)
    {
        for (var k = 0; k < size; k++)
        {
            var column = entries.Slice(k * size, size);
            var pivot = k;
            for (var i = k + 1; i < size; i++)
                if (Math.Abs(column[i]) > Math.Abs(column[pivot]))
                    pivot = i;
            var inverse = 1 / column[pivot];
            column[pivot] = column[k];
            column[k] = 0;

            for (var first = (k + 1) * size; first < entries.Length; first += size)
            {
                var other = entries.Slice(first, size);
                var factor = other[pivot] * inverse;
                var displaced = other[k];
                AddMultiple(other, -factor, column);
                other[pivot] = double.MultiplyAddEstimate(-factor, column[pivot], displaced);
                other[k] = factor;
            }
        }
    }

    /// <summary>sum += Σⱼ factorⱼ · columnⱼ. No product is fused, so every vector width gives the same bits.</summary>
    /// <param name="columns">One after the other, each as long as the sum.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(ReadOnlySpan<double> columns, ReadOnlySpan<double> factors, Span<double> sum)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(columns.Length, (long)factors.Length * sum.Length);
        if (Vector512.IsHardwareAccelerated && sum.Length >= Lane512.Width)
            Combine<Lane512>(columns, factors, sum);
        else if (Vector256.IsHardwareAccelerated && sum.Length >= Lane256.Width)
            Combine<Lane256>(columns, factors, sum);
        else if (Vector128.IsHardwareAccelerated && sum.Length >= Lane128.Width)
            Combine<Lane128>(columns, factors, sum);
        else
            CombineScalars(columns, factors, sum);
    }

    /// <summary>Vectors that would pass the end are moved back to it. What they then overlap is summed twice, alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Combine<T>(ReadOnlySpan<double> columns, ReadOnlySpan<double> factors, Span<double> sum)
        where T : unmanaged, ILane<T>
    {
        ref var total = ref MemoryMarshal.GetReference(sum);
        var last = sum.Length - T.Width;
        var untouched = Load<T>(ref total, last);
        for (var first = 0; first < sum.Length; first += Tile * T.Width)
        {
            var i0 = Math.Min(first, last);
            var i1 = Math.Min(first + T.Width, last);
            var i2 = Math.Min(first + 2 * T.Width, last);
            var i3 = Math.Min(first + 3 * T.Width, last);
            var s0 = i0 == last ? untouched : Load<T>(ref total, i0);
            var s1 = Load<T>(ref total, i1);
            var s2 = Load<T>(ref total, i2);
            var s3 = Load<T>(ref total, i3);
            ref var column = ref MemoryMarshal.GetReference(columns);
            foreach (var number in factors)
            {
                T factor = number;
                s0 += factor * Load<T>(ref column, i0);
                s1 += factor * Load<T>(ref column, i1);
                s2 += factor * Load<T>(ref column, i2);
                s3 += factor * Load<T>(ref column, i3);
                column = ref Unsafe.Add(ref column, sum.Length);
            }

            // Only the first may overlap the tile before, so it alone began untouched, and is stored last.
            Store(ref total, i3, s3);
            Store(ref total, i2, s2);
            Store(ref total, i1, s1);
            Store(ref total, i0, s0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CombineScalars(ReadOnlySpan<double> columns, ReadOnlySpan<double> factors, Span<double> sum)
    {
        for (var row = 0; row < sum.Length; row++)
        {
            var value = sum[row];
            for (var j = 0; j < factors.Length; j++)
                value += factors[j] * columns[j * sum.Length + row];
            sum[row] = value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Load<T>(ref double values, int place) where T : unmanaged =>
        Unsafe.ReadUnaligned<T>(ref Unsafe.As<double, byte>(ref Unsafe.Add(ref values, place)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<T>(ref double values, int place, T vector) where T : unmanaged =>
        Unsafe.WriteUnaligned(ref Unsafe.As<double, byte>(ref Unsafe.Add(ref values, place)), vector);
}

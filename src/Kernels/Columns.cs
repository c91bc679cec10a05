using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LOpInf.Kernels;

internal static class Columns
{
    /// <summary>sum += Σⱼ factorⱼ · columnⱼ. No product is fused, so every vector width gives the same bits.</summary>
    /// <param name="columns">One after the other, each as long as the sum.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(ReadOnlySpan<double> columns, ReadOnlySpan<double> factors, Span<double> sum)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(columns.Length, (long)factors.Length * sum.Length);
        var length = (nuint)sum.Length;
        var width = (nuint)Vector<double>.Count;
        ref var entries = ref MemoryMarshal.GetReference(columns);
        ref var total = ref MemoryMarshal.GetReference(sum);

        // Two vectors at a time, since each addition waits for the one before it.
        nuint i = 0;
        for (; i + 2 * width <= length; i += 2 * width)
        {
            var low = Vector.LoadUnsafe(ref total, i);
            var high = Vector.LoadUnsafe(ref total, i + width);
            var entry = i;
            foreach (var factor in factors)
            {
                low += factor * Vector.LoadUnsafe(ref entries, entry);
                high += factor * Vector.LoadUnsafe(ref entries, entry + width);
                entry += length;
            }
            low.StoreUnsafe(ref total, i);
            high.StoreUnsafe(ref total, i + width);
        }
        for (var row = (int)i; row < sum.Length; row++)
        {
            var value = sum[row];
            for (var j = 0; j < factors.Length; j++)
                value += factors[j] * columns[j * sum.Length + row];
            sum[row] = value;
        }
    }
}

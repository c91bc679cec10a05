using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LOpInf.Kernels;

/// <summary>Kernel memory on the CPU. It checks no bounds: <see cref="CompiledSystem"/> has checked every index.</summary>
internal readonly unsafe struct HostMemory<T, TSize>(T* slots, double* reals, int* integers) : IMemory<T, HostMemory<T, TSize>>
    where T : unmanaged, ILane<T>
    where TSize : struct, ISize
{
    public ref T this[int slot]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref slots[slot];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Real(int index) => reals[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T AddScaled(int index, T value, T addend) => T.AddScaled(reals[index], value, addend);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Integer(int index) => integers[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Size(int size) => TSize.Of(size);

    /// <summary>A lone trajectory leaves the vectors free for the rows: four in one, and two more in another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAddBlock(int rows, int columns, int matrix, int x, int y, T scale)
    {
        if (typeof(T) != typeof(Lane64) || rows is not (4 or Blocks.Rows))
            return false;

        Vector256<double> upper = default;
        Vector128<double> lower = default;
        var column = reals + matrix;
        for (double* factor = (double*)slots + x, end = factor + columns; factor < end; factor++, column += Blocks.Rows)
        {
            var factors = Vector256.Create(*factor);
            upper = Vector256.MultiplyAddEstimate(Vector256.Load(column), factors, upper);
            if (rows > 4)
                lower = Vector128.MultiplyAddEstimate(Vector128.Load(column + 4), factors.GetLower(), lower);
        }

        var sum = (double*)slots + y;
        var times = Vector256.Create(Unsafe.BitCast<T, double>(scale));
        Vector256.MultiplyAddEstimate(times, upper, Vector256.Load(sum)).Store(sum);
        if (rows > 4)
            Vector128.MultiplyAddEstimate(times.GetLower(), lower, Vector128.Load(sum + 4)).Store(sum + 4);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public HostMemory<T, TSize> From(int slot) => new(slots + slot, reals, integers);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public HostMemory<T, TSize> RealsFrom(int index) => new(slots, reals + index, integers);
}

using System.Runtime.CompilerServices;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>The running sums of one row of a product's tile, which is two vectors wide.</summary>
internal unsafe struct TileRow<T>
    where T : unmanaged, ILane<T>
{
    private T firstSum;
    private T secondSum;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T factor, T first, T second)
    {
        firstSum = T.MultiplyAdd(factor, first, firstSum);
        secondSum = T.MultiplyAdd(factor, second, secondSum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void AddTo(double* target, T factor)
    {
        var vectors = (T*)target;
        vectors[0] = T.MultiplyAdd(factor, firstSum, vectors[0]);
        vectors[1] = T.MultiplyAdd(factor, secondSum, vectors[1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(double* target)
    {
        var vectors = (T*)target;
        vectors[0] = firstSum;
        vectors[1] = secondSum;
    }
}

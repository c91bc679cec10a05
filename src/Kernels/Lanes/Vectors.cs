using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>Operations on n consecutive slots.</summary>
internal static class Vectors<T, TMemory> where T : unmanaged, ILane<T> where TMemory : struct, IMemory<T, TMemory>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Clear(TMemory m, int n, int slot)
    {
        for (var i = 0; i < n; i++) m[slot + i] = default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(TMemory m, int n, int from, int to)
    {
        for (var i = 0; i < n; i++) m[to + i] = m[from + i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Dot(TMemory m, int n, int left, int right)
    {
        T sum = default;
        for (var i = 0; i < n; i++) sum = T.MultiplyAdd(m[left + i], m[right + i], sum);
        return sum;
    }

    /// <summary>The product of constants with slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Project(TMemory m, int n, int reals, int slot)
    {
        T sum = default;
        for (var i = 0; i < n; i++) sum = m.AddScaled(reals + i, m[slot + i], sum);
        return sum;
    }
}

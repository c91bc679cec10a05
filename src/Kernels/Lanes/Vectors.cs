using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>Operations on n consecutive slots.</summary>
internal static class Vectors<T, TMemory> where T : unmanaged, ILane<T> where TMemory : struct, IMemory<T, TMemory>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Clear(TMemory m, int n, int slot)
    {
        var x = m.From(slot);
        for (var i = 0; i < n; i++)
            x[i] = default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(TMemory m, int n, int from, int to)
    {
        var source = m.From(from);
        var target = m.From(to);
        for (var i = 0; i < n; i++)
            target[i] = source[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Dot(TMemory m, int n, int left, int right)
    {
        var x = m.From(left);
        var y = m.From(right);
        T sum = default;
        for (var i = 0; i < n; i++)
            sum = T.MultiplyAdd(x[i], y[i], sum);
        return sum;
    }

    /// <summary>The product of constants with slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Project(TMemory m, int n, int reals, int slot)
    {
        var x = m.From(slot).RealsFrom(reals);
        T sum = default;
        for (var i = 0; i < n; i++)
            sum = x.AddScaled(i, x[i], sum);
        return sum;
    }
}

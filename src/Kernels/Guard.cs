using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>
/// Makes any terms stable. They see a state only up to an ellipsoid, beyond which it is drawn back into a thin shell.
/// So U is bounded, and K confines. Wherever damping would add energy, that part of its force is taken away.
/// </summary>
/// <param name="PositionAxes">The half axes of the ellipsoid of positions.</param>
internal sealed record Guard(double[] PositionAxes, double[] VelocityAxes)
{
    /// <summary>The thickness of the shell, as a part of the ellipsoid's radius.</summary>
    public const double Shell = 0.25;

    /// <summary>One over each half axis squared.</summary>
    public static double[] Metric(double[] axes) => [.. axes.Select(axis => 1 / (axis * axis))];

    /// <summary>The position that the terms of U see.</summary>
    public double[] DrawnBack(ReadOnlySpan<double> position)
    {
        var x = position.ToArray();
        Retract<Lane64>(x.Zip(Metric(PositionAxes), (entry, metric) => metric * entry * entry).Sum(), out var factor, out _);
        return [.. x.Select(entry => factor.Value * entry)];
    }

    /// <summary>
    /// The factor that draws a state back, given the square of its radius. The bend is the factor's slope along the radius,
    /// over the radius. Inside the ellipsoid they are exactly one and zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Retract<T>(T square, out T factor, out T bend) where T : unmanaged, ILane<T>
    {
        factor = 1;
        bend = 0;
        if (T.AllAtMost(square, 1))
            return;
        var radius = T.Sqrt(square);
        var depth = (radius - 1) / Shell;
        var ease = 1 / T.Sqrt(T.MultiplyAdd(depth, depth, 1));
        factor = T.IfAtMost(square, 1, 1, (1 + (radius - 1) * ease) / radius);
        bend = T.IfAtMost(square, 1, 0, (ease * ease * ease - factor) / square);
    }
}

/// <summary>The kernels of a <see cref="Guard"/>, whose <see cref="Guard.Metric"/> lies among the constants.</summary>
internal static class GuardKernel<T, TMemory> where T : unmanaged, ILane<T> where TMemory : struct, IMemory<T, TMemory>
{
    /// <summary>Returns the slot of factor · x, as <see cref="Guard.Retract"/> says: x itself, or the spare one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int DrawBack(TMemory m, int n, int metric, int x, int spare, out T factor, out T bend)
    {
        var square = Square(m, n, metric, x);
        Guard.Retract(square, out factor, out bend);
        if (T.AllAtMost(square, 1))
            return x;
        for (var i = 0; i < n; i++) m[spare + i] = factor * m[x + i];
        return spare;
    }

    /// <summary>The chain rule: turns a gradient at the drawn-back state into one at x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void PullBack(TMemory m, int n, int metric, int x, int gradient, T factor, T bend)
    {
        var radial = bend * Vectors<T, TMemory>.Dot(m, n, gradient, x);
        for (var i = 0; i < n; i++) m[gradient + i] = factor * m[gradient + i] + radial * m.Real(metric + i) * m[x + i];
    }

    /// <summary>Where the terms' force and the linear one together would feed the motion, brings their power to zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void KeepPassive(TMemory m, int size, int metric, in Band damping, int velocity, int force, int spare)
    {
        var n = m.Size(size);
        var own = Vectors<T, TMemory>.Dot(m, n, force, velocity);
        if (T.AllAtMost(0, own)) return;
        Vectors<T, TMemory>.Clear(m, n, spare);
        BandKernel<T, TMemory>.AddProduct(m, n, damping, velocity, spare);
        var power = own + Vectors<T, TMemory>.Dot(m, n, spare, velocity);
        var excess = T.IfAtMost(0, own, 0, T.IfAtMost(0, power, 0, power / (Square(m, n, metric, velocity) + 1e-300)));
        for (var i = 0; i < n; i++) m[force + i] -= excess * m.Real(metric + i) * m[velocity + i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Square(TMemory m, int n, int metric, int x)
    {
        var entries = m.From(x).RealsFrom(metric);
        T sum = default;
        for (var i = 0; i < n; i++) sum = T.MultiplyAdd(entries.Real(i) * entries[i], entries[i], sum);
        return sum;
    }
}

using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>
/// The exact solution of dy/dx = 1 - r y, which the memory of smooth joints follows between two reversals.
/// Values and slopes stay accurate as the decay r goes through zero, and nothing is ever divided by zero.
/// </summary>
internal static class Relaxation
{
    // Below this, the closed forms lose over two digits to cancellation, and their series are exact to rounding.
    private const double SeriesRadius = 0.01;
    private const int SeriesTerms = 7;

    /// <summary>y after a distance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T After<T>(T start, T distance, T decay) where T : IReal<T> =>
        start + (1 - decay * start) * distance * ExpRemainder(-decay * distance);

    /// <summary>The distance in which y rises from -depth to zero: ln(1 + r depth) / r. Neither may be negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T DistanceToZero<T>(T depth, T decay) where T : IReal<T>
    {
        var u = decay * depth;
        return depth * (1 - u * LogRemainder(u));
    }

    /// <summary>(u - ln(1 + u)) / u², for u ≥ 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T LogRemainder<T>(T u) where T : IReal<T>
    {
        T series = 1.0 / (SeriesTerms + 1);
        for (var k = SeriesTerms; k >= 2; k--)
            series = 1.0 / k - u * series;
        var away = T.IfAtMost(u, SeriesRadius, 1, u);
        return T.IfAtMost(u, SeriesRadius, series, (away - T.Log(1 + away)) / (away * away));
    }

    /// <summary>(exp(u) - 1) / u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T ExpRemainder<T>(T u) where T : IReal<T>
    {
        T series = 1;
        for (var k = SeriesTerms; k >= 2; k--)
            series = T.MultiplyAdd(1.0 / k * u, series, 1);
        var size = T.Abs(u);
        var away = T.IfAtMost(size, SeriesRadius, 1, u);
        return T.IfAtMost(size, SeriesRadius, series, (T.Exp(away) - 1) / away);
    }
}

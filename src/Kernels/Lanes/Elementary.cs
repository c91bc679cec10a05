using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>
/// exp and log from plain arithmetic, to a few last bits. Libraries' versions differ between widths, and a GPU has none.
/// </summary>
internal static class Elementary<T>
    where T : unmanaged, IFloatLane<T>
{
    // Added to a number, it leaves the nearest whole number, with the bias of an exponent, in the lowest bits.
    private const double Rounder = 4503599627370496.0 + 1023;

    // ln 2 in two parts, the first so short that its products are exact.
    private const double Ln2 = 0.693145751953125,
        Ln2Rest = 1.4286068203094173e-6;

    // exp of this is 1e260, which leaves room to multiply it by a slope.
    private const double MaxExponent = 600;

    /// <summary>Finite for any argument but NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T SaturatedExp(T x) =>
        Exp(T.IfAtMost(x, -MaxExponent, -MaxExponent, T.IfAtMost(MaxExponent, x, MaxExponent, x)));

    /// <summary>Roots, as dry friction and drag have them, take a quicker way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Pow(T x, T exponent)
    {
        if (AllAre(exponent, 0.5))
            return T.Sqrt(x);
        if (AllAre(exponent, -0.5))
            return 1 / T.Sqrt(x);
        return GeneralPow(x, exponent);
    }

    /// <summary>Valid between -700 and 700.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp(T x)
    {
        T biased = T.MultiplyAdd(x, 1.4426950408889634, Rounder),
            whole = biased - Rounder;
        T r = T.MultiplyAdd(whole, -Ln2Rest, T.MultiplyAdd(whole, -Ln2, x)),
            square = r * r;
        T even = Series(square, 1, 1 / 2.0, 1 / 24.0, 1 / 720.0, 1 / 40320.0, 1 / 3628800.0, 1 / 479001600.0);
        T odd = Series(square, 1, 1 / 6.0, 1 / 120.0, 1 / 5040.0, 1 / 362880.0, 1 / 39916800.0, 1 / 6227020800.0);
        return T.MultiplyAdd(r, odd, even) * T.LowBitsToExponent(biased);
    }

    /// <summary>Valid between 1e-300 and 1e300.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Log(T x)
    {
        // x = 2^whole (1 + s) / (1 - s), with |s| under 0.172.
        T whole = T.ExponentToLowBits(x * 1.4142135623730951) - Rounder,
            mantissa = x * T.LowBitsToExponent(Rounder - whole);
        T s = (mantissa - 1) / (mantissa + 1),
            z = s * s;
        var tail = T.MultiplyAdd(T.MultiplyAdd(2 / 19.0, z, 2 / 17.0), z * z, T.MultiplyAdd(2 / 15.0, z, 2 / 13.0));
        return T.MultiplyAdd(
            whole,
            Ln2,
            T.MultiplyAdd(whole, Ln2Rest, s * Series(z, 2, 2 / 3.0, 2 / 5.0, 2 / 7.0, 2 / 9.0, 2 / 11.0, tail))
        );
    }

    // Not inlined: within a law, its many operations would use up what the compiler is willing to inline.
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static T GeneralPow(T x, T exponent) => SaturatedExp(exponent * Log(x));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AllAre(T x, double value) => T.AllAtMost(x, value) && T.AllAtMost(value, x);

    /// <summary>By Estrin's scheme, whose parts do not wait for each other. A step of a simulation waits for the whole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Series(T z, T c0, T c1, T c2, T c3, T c4, T c5, T c6)
    {
        var square = z * z;
        var lower = T.MultiplyAdd(T.MultiplyAdd(c3, z, c2), square, T.MultiplyAdd(c1, z, c0));
        var upper = T.MultiplyAdd(c6, square, T.MultiplyAdd(c5, z, c4));
        return T.MultiplyAdd(upper, square * square, lower);
    }
}

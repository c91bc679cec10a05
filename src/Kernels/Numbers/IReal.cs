using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>
/// What a law may do with its numbers. Lanes simulate a formula that is written over this type, dual numbers
/// differentiate it, and symbolic types print it.
/// </summary>
internal interface IReal<T> where T : IReal<T>
{
    static abstract implicit operator T(double value);
    static abstract T operator +(T left, T right);
    static abstract T operator -(T left, T right);
    static abstract T operator *(T left, T right);
    static abstract T operator /(T left, T right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static virtual T operator -(T value) => 0 - value;

    /// <summary>left · right + addend, fused where the machine can.</summary>
    static virtual T MultiplyAdd(T left, T right, T addend) => left * right + addend;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static virtual T Abs(T value) => T.IfAtMost(0, value, value, -value);

    /// <summary>1 or -1. Zero counts as positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static virtual T Sign(T value) => T.IfAtMost(0, value, 1, -1);

    /// <summary>max(value, 0).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static virtual T PositivePart(T value) => T.IfAtMost(value, 0, 0, value);

    static abstract T Sqrt(T value);

    static abstract T Exp(T value);

    static abstract T Log(T value);

    /// <summary>The base must be positive.</summary>
    static abstract T Pow(T value, T exponent);

    /// <summary>left ≤ right ? then : otherwise, so a NaN on either side chooses <paramref name="otherwise"/>.</summary>
    static abstract T IfAtMost(T left, T right, T then, T otherwise);
}

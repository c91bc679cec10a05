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

    static abstract T Sqrt(T value);

    static abstract T Exp(T value);

    static abstract T Log(T value);

    /// <summary>The base must be positive.</summary>
    static abstract T Pow(T value, T exponent);

    /// <summary>left ≤ right ? then : otherwise, so a NaN on either side chooses <paramref name="otherwise"/>.</summary>
    static abstract T IfAtMost(T left, T right, T then, T otherwise);
}

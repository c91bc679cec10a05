using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>
/// A fixed count of numbers, each from a different trajectory. Kernels are written once over this type.
/// No operation lets one lane affect the value of another.
/// </summary>
internal interface ILane<T> : IReal<T> where T : unmanaged, ILane<T>
{
    static abstract int Width { get; }

    // C# finds no conversion in a base interface, so each of these declares it again.
    static abstract implicit operator T(double value);

    static abstract bool AllAtMost(T left, T right);

    /// <summary>constant · value + addend. It spares a dual number the products with a slope of zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static virtual T AddScaled(double constant, T value, T addend) => T.MultiplyAdd(constant, value, addend);
}

/// <summary>Lanes of plain doubles. Two operations on their bits give them the elementary functions.</summary>
internal interface IFloatLane<T> : ILane<T> where T : unmanaged, IFloatLane<T>
{
    static abstract implicit operator T(double value);

    /// <summary>The number whose sign and exponent are the lowest twelve bits, and whose fraction is zero.</summary>
    static abstract T LowBitsToExponent(T value);

    /// <summary>2⁵² plus the biased exponent of a positive number.</summary>
    static abstract T ExponentToLowBits(T value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static T IReal<T>.Exp(T value) => Elementary<T>.SaturatedExp(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static T IReal<T>.Log(T value) => Elementary<T>.Log(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static T IReal<T>.Pow(T value, T exponent) => Elementary<T>.Pow(value, exponent);
}

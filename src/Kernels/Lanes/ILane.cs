namespace LOpInf.Kernels;

/// <summary>
/// A fixed number of doubles, each from a different trajectory. Kernels are written once over this type.
/// No operation lets one lane affect the value of another.
/// </summary>
internal interface ILane<T> where T : unmanaged, ILane<T>
{
    static abstract int Width { get; }

    static abstract implicit operator T(double value);
    static abstract T operator +(T left, T right);
    static abstract T operator -(T left, T right);
    static abstract T operator *(T left, T right);
    static abstract T operator /(T left, T right);

    /// <summary>left · right + addend, fused where the machine can.</summary>
    static abstract T MultiplyAdd(T left, T right, T addend);

    static abstract T Sqrt(T value);

    /// <summary>The number whose sign and exponent are the lowest twelve bits, and whose fraction is zero.</summary>
    static abstract T LowBitsToExponent(T value);

    /// <summary>2⁵² plus the biased exponent of a positive number.</summary>
    static abstract T ExponentToLowBits(T value);

    /// <summary>left ≤ right ? then : otherwise, so a NaN on either side chooses <paramref name="otherwise"/>.</summary>
    static abstract T IfAtMost(T left, T right, T then, T otherwise);

    static abstract bool AllAtMost(T left, T right);
}

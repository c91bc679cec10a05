using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>
/// A value with its slope along one direction: forward-mode automatic differentiation. Comparisons see the value.
/// </summary>
internal readonly struct Dual<T>(T value, T slope) : ILane<Dual<T>>
    where T : unmanaged, ILane<T>
{
    public readonly T Value = value;
    public readonly T Slope = slope;

    public static int Width => T.Width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Dual<T>(double value) => new(value, default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> operator +(Dual<T> left, Dual<T> right) => new(left.Value + right.Value, left.Slope + right.Slope);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> operator -(Dual<T> left, Dual<T> right) => new(left.Value - right.Value, left.Slope - right.Slope);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> operator *(Dual<T> left, Dual<T> right) =>
        new(left.Value * right.Value, T.MultiplyAdd(left.Value, right.Slope, left.Slope * right.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> operator /(Dual<T> left, Dual<T> right)
    {
        var quotient = left.Value / right.Value;
        return new(quotient, (left.Slope - quotient * right.Slope) / right.Value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> MultiplyAdd(Dual<T> left, Dual<T> right, Dual<T> addend) =>
        new(
            T.MultiplyAdd(left.Value, right.Value, addend.Value),
            T.MultiplyAdd(left.Value, right.Slope, T.MultiplyAdd(left.Slope, right.Value, addend.Slope))
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> AddScaled(double constant, Dual<T> value, Dual<T> addend) =>
        new(T.MultiplyAdd(constant, value.Value, addend.Value), T.MultiplyAdd(constant, value.Slope, addend.Slope));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> Sqrt(Dual<T> value)
    {
        var root = T.Sqrt(value.Value);
        return new(root, value.Slope / (root + root));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Dual<T> Exp(Dual<T> value)
    {
        var power = T.Exp(value.Value);
        return new(power, power * value.Slope);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Dual<T> Log(Dual<T> value) => new(T.Log(value.Value), value.Slope / value.Value);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Dual<T> Pow(Dual<T> value, Dual<T> exponent)
    {
        var power = T.Pow(value.Value, exponent.Value);
        var relativeSlope = exponent.Value * value.Slope / value.Value;
        if (!T.AllAtMost(T.Abs(exponent.Slope), 0))
            relativeSlope = T.MultiplyAdd(exponent.Slope, T.Log(value.Value), relativeSlope);
        return new(power, power * relativeSlope);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> IfAtMost(Dual<T> left, Dual<T> right, Dual<T> then, Dual<T> otherwise) =>
        new(
            T.IfAtMost(left.Value, right.Value, then.Value, otherwise.Value),
            T.IfAtMost(left.Value, right.Value, then.Slope, otherwise.Slope)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AllAtMost(Dual<T> left, Dual<T> right) => T.AllAtMost(left.Value, right.Value);
}

using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>
/// Two vectors of trajectories. In a small system each operation waits for the one before it, and the second vector fills
/// that time.
/// </summary>
internal readonly struct LanePair<T>(T low, T high) : IFloatLane<LanePair<T>>
    where T : unmanaged, IFloatLane<T>
{
    private readonly T low = low,
        high = high;

    public static int Width => 2 * T.Width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator LanePair<T>(double value) => new(value, value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<T> operator +(LanePair<T> left, LanePair<T> right) =>
        new(left.low + right.low, left.high + right.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<T> operator -(LanePair<T> left, LanePair<T> right) =>
        new(left.low - right.low, left.high - right.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<T> operator *(LanePair<T> left, LanePair<T> right) =>
        new(left.low * right.low, left.high * right.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<T> operator /(LanePair<T> left, LanePair<T> right) =>
        new(left.low / right.low, left.high / right.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<T> MultiplyAdd(LanePair<T> left, LanePair<T> right, LanePair<T> addend) =>
        new(T.MultiplyAdd(left.low, right.low, addend.low), T.MultiplyAdd(left.high, right.high, addend.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<T> Sqrt(LanePair<T> value) => new(T.Sqrt(value.low), T.Sqrt(value.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<T> LowBitsToExponent(LanePair<T> value) =>
        new(T.LowBitsToExponent(value.low), T.LowBitsToExponent(value.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<T> ExponentToLowBits(LanePair<T> value) =>
        new(T.ExponentToLowBits(value.low), T.ExponentToLowBits(value.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<T> IfAtMost(LanePair<T> left, LanePair<T> right, LanePair<T> then, LanePair<T> otherwise) =>
        new(
            T.IfAtMost(left.low, right.low, then.low, otherwise.low),
            T.IfAtMost(left.high, right.high, then.high, otherwise.high)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AllAtMost(LanePair<T> left, LanePair<T> right) =>
        T.AllAtMost(left.low, right.low) & T.AllAtMost(left.high, right.high);
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LOpInf.Kernels;

/// <summary>Two trajectories.</summary>
internal readonly struct Lane128(Vector128<double> value) : IFloatLane<Lane128>
{
    private readonly Vector128<double> value = value;

    public static int Width => 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Lane128(double value) => new(Vector128.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane128 operator +(Lane128 left, Lane128 right) => new(left.value + right.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane128 operator -(Lane128 left, Lane128 right) => new(left.value - right.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane128 operator *(Lane128 left, Lane128 right) => new(left.value * right.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane128 operator /(Lane128 left, Lane128 right) => new(left.value / right.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane128 MultiplyAdd(Lane128 left, Lane128 right, Lane128 addend) =>
        new(Vector128.MultiplyAddEstimate(left.value, right.value, addend.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane128 Sqrt(Lane128 value) => new(Vector128.Sqrt(value.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane128 LowBitsToExponent(Lane128 value) => new((value.value.AsUInt64() << 52).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane128 ExponentToLowBits(Lane128 value) =>
        new((value.value.AsUInt64() >> 52 | Vector128.Create(0x433UL << 52)).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane128 IfAtMost(Lane128 left, Lane128 right, Lane128 then, Lane128 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.LessThanOrEqual(left.value, right.value), then.value, otherwise.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AllAtMost(Lane128 left, Lane128 right) => Vector128.LessThanOrEqualAll(left.value, right.value);
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LOpInf.Kernels;

/// <summary>Eight trajectories, or eight instants of one.</summary>
internal readonly struct Lane512(Vector512<double> value) : IFloatLane<Lane512>
{
    private readonly Vector512<double> value = value;

    public static int Width => 8;

    public double this[int lane] => value[lane];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Lane512(double value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane512 operator +(Lane512 left, Lane512 right) => new(left.value + right.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane512 operator -(Lane512 left, Lane512 right) => new(left.value - right.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane512 operator *(Lane512 left, Lane512 right) => new(left.value * right.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane512 operator /(Lane512 left, Lane512 right) => new(left.value / right.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane512 MultiplyAdd(Lane512 left, Lane512 right, Lane512 addend) =>
        new(Vector512.MultiplyAddEstimate(left.value, right.value, addend.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane512 Sqrt(Lane512 value) => new(Vector512.Sqrt(value.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane512 LowBitsToExponent(Lane512 value) => new((value.value.AsUInt64() << 52).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane512 ExponentToLowBits(Lane512 value) =>
        new((value.value.AsUInt64() >> 52 | Vector512.Create(0x433UL << 52)).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane512 IfAtMost(Lane512 left, Lane512 right, Lane512 then, Lane512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThanOrEqual(left.value, right.value), then.value, otherwise.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AllAtMost(Lane512 left, Lane512 right) => Vector512.LessThanOrEqualAll(left.value, right.value);
}

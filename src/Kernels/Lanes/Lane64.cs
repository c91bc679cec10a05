using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>One trajectory.</summary>
internal readonly struct Lane64(double value) : IFloatLane<Lane64>
{
    private readonly double value = value;

    public static int Width => 1;

    public double Value => value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Lane64(double value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane64 operator +(Lane64 left, Lane64 right) => new(left.value + right.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane64 operator -(Lane64 left, Lane64 right) => new(left.value - right.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane64 operator *(Lane64 left, Lane64 right) => new(left.value * right.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane64 operator /(Lane64 left, Lane64 right) => new(left.value / right.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane64 MultiplyAdd(Lane64 left, Lane64 right, Lane64 addend) =>
        new(double.MultiplyAddEstimate(left.value, right.value, addend.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane64 Sqrt(Lane64 value) => new(Math.Sqrt(value.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane64 LowBitsToExponent(Lane64 value) =>
        new(BitConverter.UInt64BitsToDouble(BitConverter.DoubleToUInt64Bits(value.value) << 52));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane64 ExponentToLowBits(Lane64 value) =>
        new(BitConverter.UInt64BitsToDouble(BitConverter.DoubleToUInt64Bits(value.value) >> 52 | 0x433UL << 52));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane64 IfAtMost(Lane64 left, Lane64 right, Lane64 then, Lane64 otherwise) =>
        left.value <= right.value ? then : otherwise;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AllAtMost(Lane64 left, Lane64 right) => left.value <= right.value;
}

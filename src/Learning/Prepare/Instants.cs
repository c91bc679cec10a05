using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>
/// Some instants of a motion that follow each other, one in each lane. What does not depend on the past is computed so.
/// </summary>
internal readonly ref struct Instants(
    ReadOnlySpan<Lane512> position,
    ReadOnlySpan<Lane512> velocity,
    ReadOnlySpan<Lane512> acceleration,
    ReadOnlySpan<Lane512> input
)
{
    public const int Count = 8;

    public ReadOnlySpan<Lane512> Position { get; } = position;

    public ReadOnlySpan<Lane512> Velocity { get; } = velocity;

    public ReadOnlySpan<Lane512> Acceleration { get; } = acceleration;

    /// <summary>Empty in free motion.</summary>
    public ReadOnlySpan<Lane512> Input { get; } = input;

    /// <summary>One at each instant that a step leads to, and zero at the start of a motion.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lane512 Stepped(bool beginsWithStart) => new(Vector512<double>.One.WithElement(0, beginsWithStart ? 0 : 1));

    /// <summary>From rows, as long as the lanes are many, to lanes. A row beyond either end is that at the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FromRows(double[] rows, int firstRow, Span<Lane512> lanes)
    {
        var length = lanes.Length;
        var values = MemoryMarshal.Cast<Lane512, double>(lanes);
        for (var instant = 0; instant < Count && length > 0; instant++)
        {
            var row = rows.AsSpan(Math.Clamp((firstRow + instant) * length, 0, rows.Length - length), length);
            for (var i = 0; i < row.Length; i++)
                values[i * Count + instant] = row[i];
        }
    }

    /// <summary>From lanes to a row for each instant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe void ToRows(ReadOnlySpan<Lane512> lanes, Span<double> rows)
    {
        const int square = 4;
        nint length = lanes.Length;
        fixed (double* from = MemoryMarshal.Cast<Lane512, double>(lanes), to = rows[..(Count * lanes.Length)])
        {
            nint k = 0;
            for (; Avx.IsSupported && k + square <= length; k += square)
            {
                Transpose(from + k * Count, to + k, length);
                Transpose(from + k * Count + square, to + square * length + k, length);
            }
            for (; k < length; k++)
                for (nint instant = 0; instant < Count; instant++)
                    to[instant * length + k] = from[k * Count + instant];
        }
    }

    /// <summary>Four instants of four lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Transpose(double* from, double* to, nint rowLength)
    {
        const byte lowerHalves = 0x20;
        const byte upperHalves = 0x31;
        var firstEven = Avx.UnpackLow(Vector256.Load(from), Vector256.Load(from + Count));
        var firstOdd = Avx.UnpackHigh(Vector256.Load(from), Vector256.Load(from + Count));
        var lastEven = Avx.UnpackLow(Vector256.Load(from + 2 * Count), Vector256.Load(from + 3 * Count));
        var lastOdd = Avx.UnpackHigh(Vector256.Load(from + 2 * Count), Vector256.Load(from + 3 * Count));
        Avx.Permute2x128(firstEven, lastEven, lowerHalves).Store(to);
        Avx.Permute2x128(firstOdd, lastOdd, lowerHalves).Store(to + rowLength);
        Avx.Permute2x128(firstEven, lastEven, upperHalves).Store(to + 2 * rowLength);
        Avx.Permute2x128(firstOdd, lastOdd, upperHalves).Store(to + 3 * rowLength);
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LOpInf.Kernels;

/// <summary>
/// Zeros that begin on a cache line, so that no vector straddles two. A collection may move them off it, which costs only time.
/// </summary>
internal readonly struct AlignedBuffer
{
    private readonly double[] array;
    private readonly int first;
    private readonly int length;

    public unsafe AlignedBuffer(int length)
    {
        this.length = length;
        array = new double[checked(length + Lane512.Width)];
        fixed (double* start = array)
            first = (int)(-(nint)start / sizeof(double) & (Lane512.Width - 1));
    }

    private int Count => length / Lane512.Width;

    public Span<double> Values
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), first), length);
    }

    public Span<Lane512> Lanes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<double, Lane512>(ref MemoryMarshal.GetReference(Values)), Count);
    }

    public static AlignedBuffer OfLanes(int count) => new(checked(count * Lane512.Width));
}

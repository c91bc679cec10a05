using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>Kernel memory on the CPU. It checks no bounds: <see cref="CompiledSystem"/> has checked every index.</summary>
internal readonly unsafe struct HostMemory<T>(T* slots, double* reals, int* integers) : IMemory<T>
    where T : unmanaged, ILane<T>
{
    public ref T this[int slot]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref slots[(uint)slot];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Real(int index) => reals[(uint)index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Integer(int index) => integers[(uint)index];

    /// <summary>Copies a vector into one lane of consecutive slots.</summary>
    public void Write(int slot, int lane, ReadOnlySpan<double> values)
    {
        var first = (double*)(slots + slot) + lane;
        for (var i = 0; i < values.Length; i++) first[i * T.Width] = values[i];
    }

    /// <summary>Copies one lane of consecutive slots into a vector.</summary>
    public void Read(int slot, int lane, Span<double> values)
    {
        var first = (double*)(slots + slot) + lane;
        for (var i = 0; i < values.Length; i++) values[i] = first[i * T.Width];
    }
}

using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>Kernel memory on the CPU. It checks no bounds: <see cref="CompiledSystem"/> has checked every index.</summary>
internal readonly unsafe struct HostMemory<T>(T* slots, double* reals, int* integers) : IMemory<T, HostMemory<T>>
    where T : unmanaged, ILane<T>
{
    public ref T this[int slot]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref slots[(uint)slot];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Real(int index) => reals[(uint)index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T AddScaled(int index, T value, T addend) => T.AddScaled(reals[(uint)index], value, addend);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Integer(int index) => integers[(uint)index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public HostMemory<T> RealsFrom(int index) => new(slots, reals + (uint)index, integers);
}

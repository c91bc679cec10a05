using ILGPU;

namespace LOpInf.Kernels;

/// <summary>
/// Kernel memory on a device. The same slot of neighbouring threads lies side by side, so their accesses coalesce.
/// </summary>
/// <param name="first">The place of this thread's slot zero. At the start that is its lane.</param>
internal readonly struct DeviceMemory<T>(
    ArrayView<T> slots,
    int lanes,
    long first,
    ArrayView<double> reals,
    int firstReal,
    ArrayView<int> integers
) : IMemory<T, DeviceMemory<T>>
    where T : unmanaged, ILane<T>
{
    public ref T this[int slot] => ref slots[(long)slot * lanes + first];

    public T Real(int index) => reals[firstReal + index];

    public T AddScaled(int index, T value, T addend) => T.AddScaled(reals[firstReal + index], value, addend);

    public int Integer(int index) => integers[index];

    public int Size(int size) => size;

    public bool TryAddBlock(int rows, int columns, int matrix, int x, int y, T scale) => false;

    public DeviceMemory<T> From(int slot) => new(slots, lanes, (long)slot * lanes + first, reals, firstReal, integers);

    public DeviceMemory<T> RealsFrom(int index) => new(slots, lanes, first, reals, firstReal + index, integers);
}

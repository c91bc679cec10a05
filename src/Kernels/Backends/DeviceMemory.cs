using ILGPU;

namespace LOpInf.Kernels;

/// <summary>
/// Kernel memory on a device. The same slot of neighbouring threads lies side by side, so their accesses coalesce.
/// </summary>
internal readonly struct DeviceMemory<T>(
    ArrayView<T> slots,
    int lanes,
    int lane,
    ArrayView<double> reals,
    int firstReal,
    ArrayView<int> integers
) : IMemory<T, DeviceMemory<T>>
    where T : unmanaged, ILane<T>
{
    public ref T this[int slot] => ref slots[(long)slot * lanes + lane];

    public T Real(int index) => reals[firstReal + index];

    public T AddScaled(int index, T value, T addend) => T.AddScaled(reals[firstReal + index], value, addend);

    public int Integer(int index) => integers[index];

    public DeviceMemory<T> RealsFrom(int index) => new(slots, lanes, lane, reals, firstReal + index, integers);
}

using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>Kernel memory whose real constants lie in slots, so that each lane has its own.</summary>
/// <param name="first">The slot of the first.</param>
internal readonly struct LaneConstants<T, TMemory>(TMemory m, int first) : IMemory<T, LaneConstants<T, TMemory>>
    where T : unmanaged, ILane<T>
    where TMemory : struct, IMemory<T, TMemory>
{
    public ref T this[int slot]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref m[slot];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Real(int index) => m[first + index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T AddScaled(int index, T value, T addend) => T.MultiplyAdd(m[first + index], value, addend);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Integer(int index) => m.Integer(index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Size(int size) => m.Size(size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAddBlock(int rows, int columns, int matrix, int x, int y, T scale) => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LaneConstants<T, TMemory> From(int slot) => new(m.From(slot), first - slot);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LaneConstants<T, TMemory> RealsFrom(int index) => new(m, first + index);
}

/// <summary>The slots of dual numbers, with the real constants of another memory.</summary>
internal readonly struct DualConstants<T, TMemory, TDuals>(TMemory constants, TDuals duals)
    : IMemory<Dual<T>, DualConstants<T, TMemory, TDuals>>
    where T : unmanaged, ILane<T>
    where TMemory : struct, IMemory<T, TMemory>
    where TDuals : struct, IMemory<Dual<T>, TDuals>
{
    public ref Dual<T> this[int slot]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref duals[slot];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Dual<T> Real(int index) => new(constants.Real(index), default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Dual<T> AddScaled(int index, Dual<T> value, Dual<T> addend) =>
        new(constants.AddScaled(index, value.Value, addend.Value), constants.AddScaled(index, value.Slope, addend.Slope));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Integer(int index) => duals.Integer(index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Size(int size) => duals.Size(size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAddBlock(int rows, int columns, int matrix, int x, int y, Dual<T> scale) => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DualConstants<T, TMemory, TDuals> From(int slot) => new(constants, duals.From(slot));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DualConstants<T, TMemory, TDuals> RealsFrom(int index) => new(constants.RealsFrom(index), duals);
}

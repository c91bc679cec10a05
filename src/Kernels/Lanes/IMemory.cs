namespace LOpInf.Kernels;

/// <summary>What a kernel can reach: slots that differ from lane to lane, and the constants of the compiled system.</summary>
internal interface IMemory<T, TSelf> where T : unmanaged, ILane<T> where TSelf : struct, IMemory<T, TSelf>
{
    ref T this[int slot] { get; }

    T Real(int index);

    /// <summary>A real constant times a value, plus an addend.</summary>
    T AddScaled(int index, T value, T addend);

    int Integer(int index);

    /// <summary>The same memory, with the real constants counted from another place.</summary>
    TSelf RealsFrom(int index);
}

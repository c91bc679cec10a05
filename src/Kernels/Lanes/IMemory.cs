namespace LOpInf.Kernels;

/// <summary>What a kernel can reach: slots that differ from lane to lane, and the constants of the compiled system.</summary>
internal interface IMemory<T, TSelf> where T : unmanaged, ILane<T> where TSelf : struct, IMemory<T, TSelf>
{
    ref T this[int slot] { get; }

    T Real(int index);

    /// <summary>A real constant times a value, plus an addend.</summary>
    T AddScaled(int index, T value, T addend);

    int Integer(int index);

    /// <summary>
    /// The number of coordinates that it is given. In a memory that is made for one size that is a constant, and the compiler
    /// unrolls the loops over it.
    /// </summary>
    int Size(int size);

    /// <summary>
    /// y += scale · A x for one of the <see cref="Blocks"/>, if this memory has a quicker way than theirs to the same bits.
    /// </summary>
    bool TryAddBlock(int rows, int columns, int matrix, int x, int y, T scale);

    /// <summary>The same memory, with the slots counted from another place. It serves as the vector that begins there.</summary>
    TSelf From(int slot);

    /// <summary>The same memory, with the real constants counted from another place.</summary>
    TSelf RealsFrom(int index);
}

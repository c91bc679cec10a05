namespace LOpInf.Kernels;

/// <summary>What a kernel can reach: slots that differ from lane to lane, and the constants of the compiled system.</summary>
internal interface IMemory<T> where T : unmanaged, ILane<T>
{
    ref T this[int slot] { get; }

    double Real(int index);

    int Integer(int index);
}

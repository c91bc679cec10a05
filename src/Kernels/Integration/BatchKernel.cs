using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

internal enum Work
{
    /// <summary>Evaluate the forces at the state.</summary>
    Forces,

    /// <summary>Prepare to integrate from the state, which is also row zero.</summary>
    Start,

    Advance,
}

/// <summary>What one launch is to do. Rows go to the slots after the layout's: Capacity rows of each kept derivative in turn.</summary>
/// <param name="Done">The steps taken before.</param>
/// <param name="UntilRow">The steps until the next row.</param>
internal readonly record struct Order(
    Work Work,
    NewmarkStep Step = default,
    Derivatives Kept = 0,
    int Capacity = 0,
    int Substeps = 0,
    long Done = 0,
    int Steps = 0,
    int UntilRow = 0
);

/// <summary>The one entry into the kernels, on every back end.</summary>
internal static class BatchKernel<T, TMemory>
    where T : unmanaged, ILane<T>
    where TMemory : struct, IMemory<T, TMemory>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(TMemory m, in Layout at, in Order order)
    {
        if (order.Work != Work.Advance)
            ForceKernel<T, TMemory>.Total(m, at);
        if (order.Work == Work.Start)
        {
            NewmarkKernel<T, TMemory>.Start(m, at, order.Step);
            Keep(m, at, order, 0);
        }
        for (int k = 1, row = 0, until = order.UntilRow; k <= order.Steps; k++)
        {
            NewmarkKernel<T, TMemory>.Advance(m, at, order.Step, order.Done + k);
            if (--until > 0)
                continue;
            Keep(m, at, order, row++);
            until = order.Substeps;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Keep(TMemory m, in Layout at, in Order order, int row)
    {
        for (int derivative = 0, to = at.Slots + row * at.Size; derivative < 3; derivative++)
        {
            if (((int)order.Kept >> derivative & 1) == 0)
                continue;
            Vectors<T, TMemory>.Copy(m, at.Size, at.Position + derivative * at.Size, to);
            to += order.Capacity * at.Size;
        }
    }
}

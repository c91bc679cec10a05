using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

internal enum Work
{
    /// <summary>Evaluate the internal force at the state.</summary>
    Forces,

    /// <summary>Differentiate the terms' forces by the position.</summary>
    Stiffness,

    /// <summary>Differentiate them by the velocity.</summary>
    Damping,

    /// <summary>Prepare to integrate from the state, which is also row zero.</summary>
    Start,

    Advance,
}

/// <summary>
/// What one launch is to do. Results go to the slots after the layout's, and so do rows: Capacity rows of each kept signal
/// in turn.
/// </summary>
/// <param name="Inputs">The slot of u for the first step, which the other steps' follow. It is -1 in free motion.</param>
/// <param name="Constants">The slot of each lane's own real constants. It is -1 where all share those of the system.</param>
/// <param name="Done">The steps taken before.</param>
/// <param name="UntilRow">The steps until the next row.</param>
internal readonly record struct Order(
    Work Work,
    NewmarkStep Step = default,
    Signals Kept = 0,
    int Capacity = 0,
    int Substeps = 0,
    int Inputs = -1,
    int Constants = -1,
    long Done = 0,
    int Steps = 0,
    int UntilRow = 0
);

/// <summary>The one entry into the kernels, on every back end.</summary>
internal static class BatchKernel<T, TMemory, TDuals>
    where T : unmanaged, ILane<T>
    where TMemory : struct, IMemory<T, TMemory>
    where TDuals : struct, IMemory<Dual<T>, TDuals>
{
    public static void Run(TMemory m, TDuals duals, in Layout at, in Order order)
    {
        if (order.Constants < 0)
            Do(m, duals, at, order);
        else
            DoWithLaneConstants(m, duals, at, order);
    }

    private static void DoWithLaneConstants(TMemory m, TDuals duals, in Layout at, in Order order)
    {
        var own = new LaneConstants<T, TMemory>(m, order.Constants);
        BatchKernel<T, LaneConstants<T, TMemory>, DualConstants<T, LaneConstants<T, TMemory>, TDuals>>
            .Do(own, new(own, duals), at, order);
    }

    private static void Do(TMemory m, TDuals duals, in Layout at, in Order order)
    {
        switch (order.Work)
        {
            case Work.Forces:
                ForceKernel<T, TMemory>.Total(m, at, at.Slots);
                break;
            case Work.Stiffness or Work.Damping:
                TangentKernel<T, TMemory, TDuals>.Dense(m, duals, at, byPosition: order.Work == Work.Stiffness, at.Slots);
                break;
            case Work.Start:
                NewmarkKernel<T, TMemory>.Start(m, at, order.Step, order.Inputs);
                Keep(m, at, order, 0);
                break;
            case Work.Advance:
                Advance(m, duals, at, order);
                break;
        }
    }

    /// <summary>For <see cref="Work.Advance"/>, where all lanes share their constants.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Advance(TMemory m, TDuals duals, in Layout at, in Order order)
    {
        var row = 0;
        var untilRow = order.UntilRow;
        for (var k = 0; k < order.Steps; k++)
        {
            var input = order.Inputs < 0 ? -1 : order.Inputs + k * at.Inputs;
            NewmarkKernel<T, TMemory>.Advance(m, duals, at, order.Step, order.Done + k + 1, input);
            if (--untilRow > 0)
                continue;
            Keep(m, at, order, row++);
            untilRow = order.Substeps;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Keep(TMemory m, in Layout at, in Order order, int row)
    {
        var rows = at.Slots;
        for (var signal = 0; (int)order.Kept >> signal != 0; signal++)
        {
            var size = at.KeptSize(signal, order.Kept);
            Vectors<T, TMemory>.Copy(m, size, at.SlotOf(signal), rows + row * size);
            rows += order.Capacity * size;
        }
    }
}

using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace LOpInf.Kernels;

/// <summary>Work on a batch that can run at any lane width.</summary>
internal interface ILaneJob
{
    void Run<T>(HostMemory<T> memory) where T : unmanaged, ILane<T>;
}

/// <summary>Chooses the lane type, and gives a job its memory.</summary>
internal static class LaneHost
{
    public static int WidestLanes { get; } =
        Vector512.IsHardwareAccelerated ? 8 : Vector256.IsHardwareAccelerated ? 4 : Vector128.IsHardwareAccelerated ? 2 : 1;

    public static void Run(ILaneJob job, CompiledSystem system, int width)
    {
        Action<ILaneJob, CompiledSystem> run = width switch
        {
            1 => Run<Lane64>,
            2 => Run<Lane128>,
            4 => Run<Lane256>,
            8 => Run<Lane512>,
            _ => throw new ArgumentOutOfRangeException(nameof(width), width, "Lanes are 1, 2, 4 or 8 wide."),
        };
        run(job, system);
    }

    private static unsafe void Run<T>(ILaneJob job, CompiledSystem system) where T : unmanaged, ILane<T>
    {
        var slots = (T*)NativeMemory.AlignedAlloc((nuint)system.Layout.Slots * (nuint)sizeof(T), 64);
        try
        {
            fixed (double* reals = system.Reals)
            fixed (int* integers = system.Integers)
                job.Run(new HostMemory<T>(slots, reals, integers));
        }
        finally
        {
            NativeMemory.AlignedFree(slots);
        }
    }
}

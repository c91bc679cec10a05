using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace LOpInf.Kernels;

/// <summary>The CPU, with one trajectory in each lane of a vector. Every width gives the same bits.</summary>
/// <param name="width">Null takes the widest that the machine has, or a scalar for a single trajectory.</param>
internal sealed class SimdBackend(int threads, int? width = null) : Backend
{
    // Beyond this, two vectors of slots no longer fit the nearest cache.
    private const int MostPairedSlots = 500;

    public static int WidestLanes =>
        Vector512.IsHardwareAccelerated ? 8
        : Vector256.IsHardwareAccelerated ? 4
        : Vector128.IsHardwareAccelerated ? 2
        : 1;

    public override int Threads => threads;

    public override int LanesFor(int trajectories, int slots) =>
        width
        ?? (
            trajectories == 1 ? 1
            : WidestLanes == 8 && trajectories > 8 * threads && slots <= MostPairedSlots ? 16
            : WidestLanes
        );

    public override IBatch Open(CompiledSystem system, int slots, int lanes) =>
        lanes switch
        {
            1 => new Batch<Lane64>(system, slots),
            2 => new Batch<Lane128>(system, slots),
            4 => new Batch<Lane256>(system, slots),
            8 => new Batch<Lane512>(system, slots),
            16 => new Batch<LanePair<Lane512>>(system, slots),
            _ => throw new ArgumentOutOfRangeException(nameof(lanes), lanes, "Lanes are 1, 2, 4, 8 or 16 wide."),
        };

    private sealed unsafe class Batch<T>(CompiledSystem system, int count) : IBatch
        where T : unmanaged, ILane<T>
    {
        private readonly double* slots = (double*)NativeMemory.AlignedAlloc((nuint)count * (nuint)sizeof(T), 64);

        public int StepsPerLaunch => 1 << 14;

        public void Write(int slot, int lane, ReadOnlySpan<double> values)
        {
            var first = slots + (long)slot * T.Width + lane;
            for (var i = 0; i < values.Length; i++)
                first[(long)i * T.Width] = values[i];
        }

        public void Launch(in Order order)
        {
            fixed (double* reals = system.Reals)
            fixed (int* integers = system.Integers)
                BatchKernel<T, HostMemory<T>>.Run(new HostMemory<T>((T*)slots, reals, integers), system.Layout, order);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Read(int slot, int lane, Span<double> values)
        {
            var first = slots + (long)slot * T.Width + lane;
            for (var i = 0; i < values.Length; i++)
                values[i] = first[(long)i * T.Width];
        }

        public void Dispose() => NativeMemory.AlignedFree(slots);
    }
}

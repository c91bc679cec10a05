using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace LOpInf.Kernels;

/// <summary>The CPU, with one trajectory in each lane of a vector. Every width gives the same bits.</summary>
/// <param name="width">Null takes the widest that the machine has, or a scalar for a single trajectory.</param>
internal sealed class SimdBackend(int threads, int? width = null) : Backend
{
    // Beyond this, two vectors of slots no longer fit the nearest cache.
    private const int MaxPairedSlots = 500;

    public static int WidestLanes =>
        Vector512.IsHardwareAccelerated ? 8
        : Vector256.IsHardwareAccelerated ? 4
        : Vector128.IsHardwareAccelerated ? 2
        : 1;

    public override int Threads => threads;

    public override int LanesFor(int trajectories, in Layout at, int extraSlots) =>
        width
        ?? (
            trajectories == 1 ? 1
            : trajectories <= Lane256.Width ? Math.Min(Lane256.Width, WidestLanes)
            : WidestLanes == 8 && trajectories > 8 * threads && at.Slots + extraSlots <= MaxPairedSlots ? 16
            : WidestLanes
        );

    /// <summary>Dual numbers are two vectors already, and a pair of those would not fit the registers.</summary>
    public override int LanesForStates(int states, in Layout at, int extraSlots) => width ?? (states == 1 ? 1 : WidestLanes);

    public override IBatch Open(CompiledSystem system, int extraSlots, int lanes) =>
        lanes switch
        {
            1 => new Batch<Lane64>(system, extraSlots),
            2 => new Batch<Lane128>(system, extraSlots),
            4 => new Batch<Lane256>(system, extraSlots),
            8 => new Batch<Lane512>(system, extraSlots),
            16 => new Batch<LanePair<Lane512>>(system, extraSlots),
            _ => throw new ArgumentOutOfRangeException(nameof(lanes), lanes, "Lanes are 1, 2, 4, 8 or 16 wide."),
        };

    private sealed unsafe class Batch<T>(CompiledSystem system, int extraSlots) : IBatch
        where T : unmanaged, ILane<T>
    {
        private const int CacheLine = 64;

        private readonly double* slots = (double*)Allocate<T>(checked(system.Layout.Slots + extraSlots));
        private readonly Dual<T>* duals = Allocate<Dual<T>>(system.Layout.ForceSlots);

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
            {
                var at = system.Layout;
                switch (order is { Work: Work.Advance, Constants: < 0 } ? at.Size : 0)
                {
                    case 1: Advance<Size1>(reals, integers, at, order); break;
                    case 2: Advance<Size2>(reals, integers, at, order); break;
                    case 3: Advance<Size3>(reals, integers, at, order); break;
                    case 4: Advance<Size4>(reals, integers, at, order); break;
                    case 6: Advance<Size6>(reals, integers, at, order); break;
                    default:
                        BatchKernel<T, HostMemory<T, AnySize>, HostMemory<Dual<T>, AnySize>>
                            .Run(new((T*)slots, reals, integers), new(duals, reals, integers), at, order);
                        break;
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Read(int slot, int lane, Span<double> values)
        {
            var first = slots + (long)slot * T.Width + lane;
            for (var i = 0; i < values.Length; i++)
                values[i] = first[(long)i * T.Width];
        }

        public void Dispose()
        {
            NativeMemory.AlignedFree(slots);
            NativeMemory.AlignedFree(duals);
        }

        private void Advance<TSize>(double* reals, int* integers, in Layout at, in Order order) where TSize : struct, ISize =>
            BatchKernel<T, HostMemory<T, TSize>, HostMemory<Dual<T>, AnySize>>
                .Advance(new((T*)slots, reals, integers), new(duals, reals, integers), at, order);

        private static TSlot* Allocate<TSlot>(int count) where TSlot : unmanaged =>
            (TSlot*)NativeMemory.AlignedAlloc((nuint)count * (nuint)sizeof(TSlot), CacheLine);
    }
}

using System.Diagnostics;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;

namespace LOpInf.Kernels;

/// <summary>An ILGPU device, with one trajectory on each of its threads.</summary>
internal sealed class DeviceBackend : Backend
{
    // A launch that takes seconds freezes a display, and its driver ends it.
    private static readonly TimeSpan LongestLaunch = TimeSpan.FromMilliseconds(50);

    private readonly Accelerator accelerator;
    private readonly Action<
        AcceleratorStream,
        Index1D,
        ArrayView<double>,
        ArrayView<double>,
        ArrayView<double>,
        ArrayView<int>,
        int,
        Layout,
        Order
    > kernel;
    private readonly long bytesPerBatch;

    // Callers on several threads take turns, so that one batch may have half of the memory.
    private readonly Lock turn = new();

    private DeviceBackend(Accelerator accelerator, long bytesPerBatch)
    {
        this.accelerator = accelerator;
        this.bytesPerBatch = bytesPerBatch;
        kernel = accelerator.LoadAutoGroupedKernel<
            Index1D,
            ArrayView<double>,
            ArrayView<double>,
            ArrayView<double>,
            ArrayView<int>,
            int,
            Layout,
            Order
        >(Kernel);
    }

    /// <summary>The CUDA device with the most memory.</summary>
    /// <exception cref="DeviceException">It cannot be set up.</exception>
    public static Backend Cuda()
    {
        try
        {
            var context = NewContext(builder => builder.Cuda());
            var best = context.Devices.OfType<CudaDevice>().MaxBy(device => device.MemorySize)
                ?? throw new DeviceException("ILGPU supports none of the devices with this driver");
            return new DeviceBackend(best.CreateAccelerator(context), best.MemorySize / 2);
        }
        catch (Exception failure) when (failure is not DeviceException)
        {
            throw FaultOf(failure);
        }
    }

    /// <summary>ILGPU's CPU accelerator. It is slow, and meant for tests.</summary>
    public static DeviceBackend Emulated(long bytesPerBatch) =>
        new(NewContext(builder => builder.CPU(new CPUDevice(2, 1, 1))).CreateCPUAccelerator(0), bytesPerBatch);

    public static Context NewContext(Action<Context.Builder> devices) =>
        Context.Create(builder => devices(builder.Inlining(InliningMode.Conservative).Optimize(OptimizationLevel.O1)));

    public static void Kernel(
        Index1D lane,
        ArrayView<double> slots,
        ArrayView<double> duals,
        ArrayView<double> reals,
        ArrayView<int> integers,
        int lanes,
        Layout at,
        Order order
    ) =>
        BatchKernel<DeviceLane, DeviceMemory<DeviceLane>, DeviceMemory<Dual<DeviceLane>>>.Run(
            new(slots.Cast<DeviceLane>(), lanes, lane, reals, 0, integers),
            new(duals.Cast<Dual<DeviceLane>>(), lanes, lane, reals, 0, integers),
            at,
            order
        );

    public override void Run(Action<Backend> work)
    {
        try
        {
            work(this);
        }
        catch (AcceleratorException failure)
        {
            throw FaultOf(failure);
        }
    }

    public override int LanesFor(int trajectories, in Layout at, int extraSlots)
    {
        var room = Math.Min(bytesPerBatch / sizeof(double), int.MaxValue / 2);
        return (int)Math.Clamp(room / (at.Slots + extraSlots + 2L * at.ForceSlots), 1, trajectories);
    }

    public override IBatch Open(CompiledSystem system, int extraSlots, int lanes)
    {
        turn.Enter();
        try
        {
            return new Batch(this, system, system.Layout.Slots + extraSlots, lanes);
        }
        catch
        {
            turn.Exit();
            throw;
        }
    }

    private static DeviceException FaultOf(Exception failure) => new(failure.GetBaseException().Message.TrimEnd('.'), failure);

    /// <summary>
    /// Lanes are written and read one by one, so each stretch of slots crosses to or from the device once for all of them.
    /// </summary>
    private sealed class Batch(DeviceBackend owner, CompiledSystem system, int count, int lanes) : IBatch
    {
        private readonly MemoryBuffer1D<double, Stride1D.Dense> slots = owner.accelerator.Allocate1D<double>((long)count * lanes);
        private readonly MemoryBuffer1D<double, Stride1D.Dense> duals = owner.accelerator.Allocate1D<double>(
            2L * system.Layout.ForceSlots * lanes
        );
        private readonly MemoryBuffer1D<double, Stride1D.Dense> reals = owner.accelerator.Allocate1D<double>([
            .. system.Reals,
            0,
        ]);
        private readonly MemoryBuffer1D<int, Stride1D.Dense> integers = owner.accelerator.Allocate1D<int>([
            .. system.Integers,
            0,
        ]);
        private readonly Dictionary<int, double[]> written = [];
        private readonly Dictionary<int, double[]> fetched = [];

        public int StepsPerLaunch { get; private set; } = 1;

        public void Write(int slot, int lane, ReadOnlySpan<double> values)
        {
            if (values.IsEmpty)
                return;
            if (!written.TryGetValue(slot, out var stretch))
                written[slot] = stretch = new double[values.Length * lanes];
            for (var i = 0; i < values.Length; i++)
                stretch[i * lanes + lane] = values[i];
        }

        public void Launch(in Order order)
        {
            foreach (var (slot, stretch) in written)
                slots.View.SubView((long)slot * lanes, stretch.Length).CopyFromCPU(stretch);
            written.Clear();
            fetched.Clear();

            var started = Stopwatch.GetTimestamp();
            owner.kernel(
                owner.accelerator.DefaultStream,
                lanes,
                slots.View,
                duals.View,
                reals.View,
                integers.View,
                lanes,
                system.Layout,
                order
            );
            owner.accelerator.Synchronize();
            var fitting = order.Steps * (LongestLaunch / Stopwatch.GetElapsedTime(started));
            if (order.Steps > 0)
                StepsPerLaunch = (int)Math.Clamp(fitting, 1, Math.Min(4.0 * StepsPerLaunch, 1 << 20));
        }

        public void Read(int slot, int lane, Span<double> values)
        {
            if (!fetched.TryGetValue(slot, out var stretch) || stretch.Length < values.Length * lanes)
                slots
                    .View.SubView((long)slot * lanes, values.Length * lanes)
                    .CopyToCPU(fetched[slot] = stretch = new double[values.Length * lanes]);
            for (var i = 0; i < values.Length; i++)
                values[i] = stretch[i * lanes + lane];
        }

        public void Dispose()
        {
            // A device that has failed also fails to free its memory.
            try
            {
                slots.Dispose();
                duals.Dispose();
                reals.Dispose();
                integers.Dispose();
            }
            finally
            {
                owner.turn.Exit();
            }
        }
    }
}

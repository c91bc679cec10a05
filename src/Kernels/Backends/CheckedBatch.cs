namespace LOpInf.Kernels;

/// <summary>A device's batch, whose opening steps the CPU repeats in one vector of lanes spread over the batch.</summary>
/// <remarks>Whole trajectories cannot be compared, since chaos would part them however right both are.</remarks>
internal sealed class CheckedBatch : IBatch
{
    // Several periods at the usual step, which cost the CPU milliseconds.
    private const int CheckedSteps = 256;

    // Relative to the largest motion so far. It is far above what rounding and Newton's method leave after so few steps.
    private const double Tolerance = 1e-6;

    private readonly IBatch device;
    private readonly IBatch reference;
    private readonly Layout at;

    // For each lane of the reference, the lane of the device that it repeats.
    private readonly int[] repeated;

    private double largestPosition;
    private double largestVelocity;

    public CheckedBatch(IBatch device, CompiledSystem system, int extraSlots, int lanes)
    {
        this.device = device;
        at = system.Layout;
        var width = Backend.OneCore.LanesFor(lanes, at, extraSlots);
        reference = Backend.OneCore.Open(system, extraSlots, width);
        repeated = [.. Enumerable.Range(0, width).Select(twin => (int)((lanes - 1L) * twin / Math.Max(1, width - 1)))];
    }

    public int StepsPerLaunch => device.StepsPerLaunch;

    public void Write(int slot, int lane, ReadOnlySpan<double> values)
    {
        device.Write(slot, lane, values);
        for (var twin = 0; twin < repeated.Length; twin++)
            if (repeated[twin] == lane)
                reference.Write(slot, twin, values);
    }

    /// <exception cref="DeviceException">The CPU arrives elsewhere.</exception>
    public void Launch(in Order order)
    {
        device.Launch(order);
        if (order.Work is not (Work.Start or Work.Advance) || order.Done >= CheckedSteps)
            return;
        reference.Launch(order);

        // After a step has failed, the state of its lane means nothing on either side.
        int[] sound = [.. Enumerable.Range(0, repeated.Length).Where(twin => ValuesOf(reference, at.Failure, twin, 1)[0] == 0)];
        var agrees =
            sound.All(twin => ValuesOf(device, at.Failure, repeated[twin], 1)[0] == 0)
            && Agrees(at.Position, sound, ref largestPosition)
            && Agrees(at.Velocity, sound, ref largestVelocity);
        if (!agrees)
            throw new DeviceException("its results differ from those of the CPU");
    }

    public void Read(int slot, int lane, Span<double> values) => device.Read(slot, lane, values);

    public void Dispose()
    {
        reference.Dispose();
        device.Dispose();
    }

    private static double[] ValuesOf(IBatch batch, int slot, int lane, int count)
    {
        var values = new double[count];
        batch.Read(slot, lane, values);
        return values;
    }

    private bool Agrees(int slot, int[] twins, ref double largest)
    {
        double[] expected = [.. twins.SelectMany(twin => ValuesOf(reference, slot, twin, at.Size))];
        double[] found = [.. twins.SelectMany(twin => ValuesOf(device, slot, repeated[twin], at.Size))];
        largest = expected.Select(Math.Abs).Append(largest).Max();
        var allowed = Tolerance * largest;
        return expected.Zip(found).All(pair => pair.First.Equals(pair.Second) || Math.Abs(pair.First - pair.Second) <= allowed);
    }
}

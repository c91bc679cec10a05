namespace LOpInf.Kernels;

/// <summary>A GPU that is not taken on trust: its batches are checked, and its first fault ends its use.</summary>
/// <param name="onFault">Told the cause, once. If it returns, the CPU takes over. It may throw instead.</param>
internal sealed class SupervisedBackend(Backend device, Action<string> onFault) : Backend
{
    private readonly Lock gate = new();
    private volatile bool isGivenUp;

    /// <summary>Null where there is no CUDA device. Where it is unusable from the start, the CPU.</summary>
    public static Backend? Cuda(Action<string> onFault)
    {
        try
        {
            return CudaDriver.HasDevice() ? new SupervisedBackend(DeviceBackend.Cuda(), onFault) : null;
        }
        catch (DeviceException fault)
        {
            onFault(fault.Message);
            return OneCore;
        }
    }

    public override void Run(Action<Backend> work)
    {
        try
        {
            if (!isGivenUp)
            {
                device.Run(_ => work(this));
                return;
            }
        }
        catch (DeviceException fault)
        {
            GiveUp(fault.Message);
        }
        work(OneCore);
    }

    public override int LanesFor(int trajectories, in Layout at, int extraSlots) => device.LanesFor(trajectories, at, extraSlots);

    public override IBatch Open(CompiledSystem system, int extraSlots, int lanes) =>
        new CheckedBatch(device.Open(system, extraSlots, lanes), system, extraSlots, lanes);

    private void GiveUp(string cause)
    {
        lock (gate)
        {
            if (!isGivenUp)
                onFault(cause);
            isGivenUp = true;
        }
    }
}

namespace LOpInf.Tests;

/// <summary>Every back end, for tests that must pass on each.</summary>
internal static class Backends
{
    // Room for a few small trajectories only, so that batches are split.
    private static readonly Lazy<Backend> Device = new(() => DeviceBackend.Emulated(bytesPerBatch: 30_000));

    public static string[] Names { get; } = ["1", "2", "4", "8", "ILGPU"];

    public static Backend Named(string name) => int.TryParse(name, out var width) ? new SimdBackend(1, width) : Device.Value;
}

using System.CommandLine;
using System.Runtime.InteropServices;
using LOpInf.Kernels;
using LOpInf.Mechanics;

namespace LOpInf.Client;

internal enum Device
{
    Auto,
    Cpu,
    Cuda,
}

/// <summary>The option that says where trajectories are integrated.</summary>
/// <param name="manyAtOnce">Whether the command has batches. One trajectory would leave a GPU idle, and be slower there.</param>
internal sealed class DeviceArgument(Subcommand command, bool manyAtOnce)
{
    private readonly Option<Device?> device = command
        .Choice<Device>(
            "--device",
            $"Where to integrate. Default: auto, which is {(manyAtOnce ? "a CUDA device where there is one" : "the CPU for so few trajectories")}."
        )
        .OrEnvironment();

    public Backend Read(ParseResult parsed) =>
        (parsed.GetValue(device) ?? Device.Auto) switch
        {
            Device.Cuda => Cuda()
                ?? throw new InputException(
                    "--device is cuda, but there is no CUDA device. Install NVIDIA's driver, or use --device cpu."
                ),
            Device.Auto when manyAtOnce => Cuda() ?? Backend.OneCore,
            _ => Backend.OneCore,
        };

    // Without the driver, ILGPU is not even loaded.
    private static Backend? Cuda() =>
        NativeLibrary.TryLoad(OperatingSystem.IsWindows() ? "nvcuda.dll" : "libcuda.so.1", out _) ? DeviceBackend.Cuda() : null;
}

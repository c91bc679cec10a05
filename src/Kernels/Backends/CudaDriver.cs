using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace LOpInf.Kernels;

/// <summary>NVIDIA's driver. Asking it first spares a machine without a GPU the loading of ILGPU.</summary>
internal static class CudaDriver
{
    // CUDA_SUCCESS, CUDA_ERROR_STUB_LIBRARY and CUDA_ERROR_NO_DEVICE.
    private const int Success = 0;
    private const int StubLibrary = 34;
    private const int NoDevice = 100;

    private static readonly Lazy<nint> Library = new(Load);

    /// <exception cref="DeviceException">There is a driver, but it does not start.</exception>
    public static unsafe bool HasDevice()
    {
        if (Library.Value == 0 || !NativeLibrary.TryGetExport(Library.Value, "cuInit", out var init))
            return false;
        return ((delegate* unmanaged<uint, int>)init)(0) switch
        {
            Success => true,
            StubLibrary or NoDevice => false,
            var error => throw new DeviceException($"its driver does not start, with CUDA error {error}"),
        };
    }

    private static nint Load()
    {
        if (!NativeLibrary.TryLoad(OperatingSystem.IsWindows() ? "nvcuda.dll" : "libcuda.so.1", out var library))
            return 0;

        // ILGPU asks for libcuda.so, a link that containers and compute nodes often lack. Under WSL it sets an import
        // resolver of its own, and an assembly can have only one, so this takes the event instead.
        AssemblyLoadContext.Default.ResolvingUnmanagedDll += (_, name) => name == "cuda" ? library : 0;
        return library;
    }
}

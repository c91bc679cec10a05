using System.Runtime.InteropServices;

namespace LOpInf.Neural;

/// <summary>The native libraries of the neural methods, as this system names them.</summary>
internal static class TorchFiles
{
    /// <summary>It holds nearly all of libtorch.</summary>
    public static string Core => FileOf("torch_cpu");

    /// <summary>It only links to the rest, but the bridge names it.</summary>
    public static string Umbrella => FileOf("torch");

    /// <summary>TorchSharp's own, between .NET and libtorch.</summary>
    public static string Bridge => FileOf("LibTorchSharp");

    /// <summary>What the system must have for them to load.</summary>
    public static string Prerequisite =>
        OperatingSystem.IsWindows() ? "install Microsoft's Visual C++ Redistributable"
        : OperatingSystem.IsMacOS() ? "use macOS 15 or later, and install OpenMP with 'brew install libomp'"
        : "check that its files are whole and that the system has glibc 2.34 or later";

    /// <summary>
    /// On macOS the core looks for OpenMP in Homebrew's folder, and for c10 where it was compiled. The copies beside it have
    /// the names that it asks for, and serve once they are loaded.
    /// </summary>
    public static void LoadDependenciesOf(string core)
    {
        if (!OperatingSystem.IsMacOS())
            return;
        NativeLibrary.TryLoad(Beside(core, FileOf("omp")), out _);
        NativeLibrary.TryLoad(Beside(core, FileOf("c10")), out _);
    }

    public static string Beside(string core, string file) => Path.Combine(Path.GetDirectoryName(core)!, file);

    private static string FileOf(string stem) =>
        OperatingSystem.IsWindows() ? $"{stem}.dll"
        : OperatingSystem.IsMacOS() ? $"lib{stem}.dylib"
        : $"lib{stem}.so";
}

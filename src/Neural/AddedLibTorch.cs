using System.Runtime.InteropServices;

namespace LOpInf.Neural;

/// <summary>A libtorch that the user adds to an installation without one. Once it is loaded, TorchSharp links to it.</summary>
internal sealed class AddedLibTorch(string folder)
{
    public const string Variable = "LOPINF_LIBTORCH";

    /// <summary>TorchSharp is compiled against this one. With another it may load, and then crash during a fit.</summary>
    public static readonly Version NeededVersion = new(2, 10);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate ulong AbiVersion();

    public static AddedLibTorch? Named =>
        Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } named ? new(Path.GetFullPath(named)) : null;

    public static string Instruction =>
        $"install PyTorch {NeededVersion} or unzip its libtorch, and set {Variable} to that folder (see docs/install.md)";

    /// <summary>Where the libraries lie below the folder that a user is likely to name.</summary>
    private static string[] Layouts =>
        [
            "",
            "lib", // PyTorch's package, its download, or a conda environment.
            "libtorch/lib", // Where that download was unzipped.
            "Library/bin", // A conda environment on Windows.
            $"runtimes/{RuntimeInformation.RuntimeIdentifier}/native", // NuGet's package.
        ];

    /// <returns>Null, or else the obstacle and its remedy, as a clause.</returns>
    public string? Load()
    {
        var places = Layouts.Select(layout => Path.GetFullPath(Path.Combine(folder, layout, TorchFiles.Core)));
        if (places.FirstOrDefault(File.Exists) is not { } core)
            return $"but {Variable} names {folder}, which has no {TorchFiles.Core}: {Instruction}";

        try
        {
            TorchFiles.LoadDependenciesOf(core);
            var version = VersionOf(NativeLibrary.Load(core));
            if (version != NeededVersion)
                return $"but {core} is {(version is null ? "too old" : $"of version {version}")}: {Instruction}";
            NativeLibrary.Load(TorchFiles.Beside(core, TorchFiles.Umbrella));
            return null;
        }
        catch (Exception failure) when (failure is DllNotFoundException or BadImageFormatException)
        {
            // The lines before the system's reason are advice for programmers.
            var reason = failure.Message.Trim().Split('\n')[^1];
            return $"but {core} does not load ({reason}): {TorchFiles.Prerequisite} (see docs/install.md)";
        }
    }

    /// <summary>Null for those that are too old to tell theirs.</summary>
    private static Version? VersionOf(nint library)
    {
        // The major and the minor version are the two highest bytes.
        const int majorShift = 56;
        const int minorShift = 48;

        if (!NativeLibrary.TryGetExport(library, "aoti_torch_abi_version", out var function))
            return null;
        var packed = Marshal.GetDelegateForFunctionPointer<AbiVersion>(function)();
        return new Version((byte)(packed >> majorShift), (byte)(packed >> minorShift));
    }
}

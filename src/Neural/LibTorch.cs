using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using TorchSharp;

namespace LOpInf.Neural;

/// <summary>Loads libtorch, or says in a sentence why it cannot.</summary>
internal static class LibTorch
{
    private const string Alternative = "or use --method auto or lopinf, which do without it";

    /// <summary>Whether libtorch is made for this platform. Directory.Build.targets has the same list.</summary>
    public static bool SupportsPlatform =>
        RuntimeInformation.ProcessArchitecture switch
        {
            Architecture.X64 => OperatingSystem.IsWindows() || (OperatingSystem.IsLinux() && !UsesMusl),
            Architecture.Arm64 => OperatingSystem.IsWindows() || OperatingSystem.IsMacOS(),
            _ => false,
        };

    private static bool UsesMusl => RuntimeInformation.RuntimeIdentifier.Contains("musl", StringComparison.Ordinal);

    private static bool RunsInScript => !File.Exists(Path.Combine(AppContext.BaseDirectory, typeof(LibTorch).Module.Name));

    /// <summary>Readies libtorch for the calling thread. It gets one thread, since its sums depend on their number.</summary>
    /// <param name="method">The method that needs it, for the message.</param>
    /// <exception cref="DllNotFoundException">It is missing or cannot be loaded.</exception>
    public static void Load(string method)
    {
        DllNotFoundException Unusable(string obstacle, Exception? cause = null) =>
            new($"--method {method} needs libtorch, {obstacle}, {Alternative}.", cause);

        // TorchSharp always loads the installation's own libtorch, and a second one would abort the process.
        var added = SupportsPlatform && FindInstalled(TorchFiles.Core) is null ? AddedLibTorch.Named : null;
        if (added?.Load() is { } refusal)
            throw Unusable(refusal);

        // Where TorchSharp's own attempt fails, it copies libtorch from NuGet's cache into the program's folder and prints
        // a page of advice. Only a script, whose packages stay in that cache, depends on that.
        if (!TryLoadNative() && !RunsInScript)
            throw Unusable(Obstacle(isAdded: added is not null));
        try
        {
            UseOneThread();
        }
        catch (Exception failure)
            when (failure is TypeInitializationException or DllNotFoundException or BadImageFormatException or IOException)
        {
            throw Unusable(Obstacle(isAdded: added is not null), failure);
        }
    }

    private static bool TryLoadNative()
    {
        if (FindInstalled(TorchFiles.Core) is { } core)
            TorchFiles.LoadDependenciesOf(core);

        // TorchSharp's library links to libtorch, so its result tells of both.
        var assembly = typeof(LibTorch).Assembly;
        NativeLibrary.TryLoad("torch_cpu", assembly, null, out _);
        return NativeLibrary.TryLoad("LibTorchSharp", assembly, null, out _);
    }

    // Kept apart, so that a missing TorchSharp.dll also fails inside the caller's try.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void UseOneThread() => torch.set_num_threads(1);

    private static string Obstacle(bool isAdded)
    {
        if (!SupportsPlatform)
        {
            return $"which is not made for {RuntimeInformation.RuntimeIdentifier}: "
                + "train on x64 Linux with glibc, on Windows or on Apple Silicon";
        }
        if (!isAdded && FindInstalled(TorchFiles.Core) is null)
            return $"but this installation lacks {TorchFiles.Core}: {AddedLibTorch.Instruction}";
        return FindInstalled(TorchFiles.Bridge) is null
            ? $"but this installation lacks {TorchFiles.Bridge}: install lopinf again"
            : $"which is installed but does not load: {TorchFiles.Prerequisite}";
    }

    /// <summary>Looks where .NET puts a program's native libraries.</summary>
    private static string? FindInstalled(string file)
    {
        var searched = AppContext.GetData("NATIVE_DLL_SEARCH_DIRECTORIES") as string ?? "";
        var folders = searched.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries).Append(AppContext.BaseDirectory);
        return folders.Select(folder => Path.Combine(folder, file)).FirstOrDefault(File.Exists);
    }
}

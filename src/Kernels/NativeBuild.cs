using System.Diagnostics.CodeAnalysis;

namespace LOpInf.Kernels;

/// <summary>
/// The commands on single models are built a second time, wholly ahead of time, by build/Native.targets. That build lacks the
/// libraries that generate code or load others, and hands a command that needs one back to the usual build.
/// </summary>
internal static class NativeBuild
{
    private const string Switch = "LOpInf.IsNativeBuild";

    /// <summary>It is a constant to the native compiler, which leaves out what lies behind a test of it.</summary>
    [FeatureSwitchDefinition(Switch)]
    public static bool IsThis => AppContext.TryGetSwitch(Switch, out var isNative) && isNative;
}

/// <summary>The command must start again in the usual build. Throw it before anything is written.</summary>
internal sealed class NotNativeException(string need) : Exception($"The native build lacks {need}.");

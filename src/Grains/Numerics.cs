using System.Reflection;

namespace LOpInf.Grains;

/// <summary>
/// The version of the code that decides a run's result. It is no part of a run's id, so old results are still found.
/// </summary>
internal static class Numerics
{
    /// <summary>The hash of the source files that Grains.csproj lists.</summary>
    public static string Version { get; } = FingerprintOf(typeof(Numerics).Assembly);

    /// <summary>As build/Fingerprint.targets wrote it.</summary>
    public static string FingerprintOf(Assembly assembly) =>
        assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(metadata => metadata.Key == "Fingerprint").Value!;
}

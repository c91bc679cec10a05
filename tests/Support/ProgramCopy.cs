using System.Text;

namespace LOpInf.Tests;

/// <summary>Another installation of the program, made mostly of links to this one's files.</summary>
internal static class ProgramCopy
{
    private const string Grains = "LOpInf.Grains.dll";

    /// <summary>Returns the program's path.</summary>
    public static string In(string folder, bool withLibTorch = true)
    {
        Skip.If(OperatingSystem.IsWindows(), "The copy is made of symbolic links, which Windows reserves for administrators.");
        foreach (var file in Directory.EnumerateFiles(AppContext.BaseDirectory, "*", SearchOption.AllDirectories))
        {
            var name = Path.GetFileName(file);
            var copy = Path.Combine(folder, Path.GetRelativePath(AppContext.BaseDirectory, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy));

            // .NET follows links to the program's own files, and would find libtorch beside the originals.
            if (name.StartsWith("lopinf", StringComparison.OrdinalIgnoreCase) || name == "TorchSharp.dll")
                File.Copy(file, copy);
            else if (withLibTorch || !name.Contains("torch", StringComparison.OrdinalIgnoreCase))
                File.CreateSymbolicLink(copy, file);
        }
        return Path.Combine(folder, "lopinf");
    }

    /// <summary>As if it were built from other source: the version of its numerics is overwritten in the assembly.</summary>
    public static string WithNumerics(string folder, string version)
    {
        var program = In(folder);
        var bytes = File.ReadAllBytes(Path.Combine(folder, Grains));
        var place = bytes.AsSpan().IndexOf(Encoding.ASCII.GetBytes(LOpInf.Grains.Numerics.Version));
        Encoding.ASCII.GetBytes(version).CopyTo(bytes.AsSpan(place, LOpInf.Grains.Numerics.Version.Length));
        File.WriteAllBytes(Path.Combine(folder, Grains), bytes);
        return program;
    }
}

using System.Text.RegularExpressions;

namespace LOpInf.Formats;

/// <summary>A file that another names, as a .pvd file names its .vtu files.</summary>
internal sealed partial record LinkedFile(string Path, long Length)
{
    /// <summary>Only a file on this computer is opened. An address, a share, a pipe or a device is not.</summary>
    public static LinkedFile Named(string name, string byPath)
    {
        var local = name.Trim().Replace('\\', '/');
        var shown = Table.Excerpt(local, 200);
        if (Remote().IsMatch(local))
            throw new UnsupportedException($"it refers to '{shown}', which is not a local file. Name a local copy.");
        var path = System.IO.Path.Combine(System.IO.Path.GetDirectoryName(byPath) ?? "", local);
        var target = File.Exists(path) ? new FileInfo(File.ResolveLinkTarget(path, true)?.FullName ?? path) : null;

        // Pipes and devices have no length, and to open one may wait for ever.
        return target is { Exists: true, Length: > 0 }
            ? new LinkedFile(path, target.Length)
            : throw new UnsupportedException($"it refers to '{shown}', which is missing or empty. Copy that file along with it.");
    }

    public FileStream Open() => new(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

    public byte[] ReadAll()
    {
        using var stream = Open();
        var bytes = GC.AllocateUninitializedArray<byte>(Blamed(() => Limits.Checked(stream.Length, Limits.Bytes, "bytes")));
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>Adds this file's name to the cause of any damage that is found.</summary>
    public T Blamed<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is InvalidDataException or EndOfStreamException)
        {
            var cause = failure is EndOfStreamException ? Limits.Truncated() : failure;
            throw new InvalidDataException($"in {System.IO.Path.GetFileName(Path)}, {cause.Message}");
        }
    }

    [GeneratedRegex("^(//|/[?]|[a-z][a-z0-9+.-]+://)", RegexOptions.IgnoreCase)]
    private static partial Regex Remote();
}

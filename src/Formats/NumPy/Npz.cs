using System.IO.Compression;
using System.IO.Hashing;

namespace LOpInf.Formats;

/// <summary>A zip of .npy arrays. Reading throws an <see cref="InvalidDataException"/> that gives the cause.</summary>
internal static class Npz
{
    public static ZipArchive Create(Stream stream) => new(stream, ZipArchiveMode.Create, leaveOpen: true);

    /// <summary>Equal content gives equal bytes.</summary>
    public static void Add(this ZipArchive zip, string name, Action<Stream> write)
    {
        var entry = zip.CreateEntry(name, CompressionLevel.NoCompression);
        entry.LastWriteTime = new DateTimeOffset(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);
        using var content = entry.Open();
        write(content);
    }

    public static void Add(this ZipArchive zip, string name, NumericArray array) =>
        zip.Add($"{name}.npy", to => Npy.Write(to, array));

    public static NumericArray Array(this ZipArchive zip, string name) => Npy.Read(zip.Unpack($"{name}.npy"));

    public static MemoryStream Unpack(this ZipArchive zip, string name)
    {
        var entry = zip.GetEntry(name) ?? throw new InvalidDataException($"it has no {name}");
        if (
            entry.Length is < 0 or > Limits.Bytes
            || entry.Length / Limits.Compression > Math.Min(entry.CompressedLength, Limits.Bytes)
        )
            throw new InvalidDataException($"{name} claims too large a size");
        using var content = entry.Open();
        var bytes = new byte[entry.Length];
        content.ReadExactly(bytes);
        return Crc32.HashToUInt32(bytes) == entry.Crc32
            ? new MemoryStream(bytes)
            : throw new InvalidDataException($"{name} fails its checksum");
    }
}

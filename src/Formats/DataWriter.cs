using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>Writes a record in the format that its file's extension names.</summary>
internal static class DataWriter
{
    private static readonly Dictionary<string, Action<Stream, RecordStream>> Formats = new(StringComparer.OrdinalIgnoreCase)
    {
        [".csv"] = Csv.Write,
        [".npy"] = NpyTables.Write,
    };

    /// <summary>Checks the path now, and returns what writes to it later.</summary>
    public static Action<RecordStream> To(string path)
    {
        AtomicFiles.CheckWritable(path);
        return Formats.TryGetValue(Path.GetExtension(path), out var write)
            ? record => AtomicFiles.Write((path, stream => write(stream, record)))
            : throw new InputException($"{path}: its ending names no format that can be written. End it in {string.Join(" or ", Formats.Keys)}.");
    }
}

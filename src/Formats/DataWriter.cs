using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>Writes a record in the format that its file's extension names.</summary>
internal static class DataWriter
{
    private static readonly Dictionary<string, Action<Stream, RecordStream>> Formats = new(StringComparer.OrdinalIgnoreCase)
    {
        [".csv"] = Csv.Write,
        [".npy"] = NumPyFiles.WriteArray,
        [".npz"] = NumPyFiles.WriteArchive,
        [".mat"] = MatWriter.Write,
    };

    public static string Endings => string.Join(", ", Formats.Keys);

    /// <summary>Checks the path now, and returns what writes its content later.</summary>
    public static Action<Stream, RecordStream> For(string path)
    {
        AtomicFiles.CheckWritable(path);
        return Formats.GetValueOrDefault(Path.GetExtension(path))
            ?? throw new InputException($"{path}: its ending names no format that can be written. End it in one of {Endings}.");
    }

    public static Action<RecordStream> To(string path)
    {
        var write = For(path);
        return record => AtomicFiles.Write((path, stream => write(stream, record)));
    }
}

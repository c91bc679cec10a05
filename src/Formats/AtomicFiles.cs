using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>Writes files so that a failure leaves no part of them, and spoils no earlier ones.</summary>
internal static class AtomicFiles
{
    /// <summary>Finds out before long work that a file cannot be written.</summary>
    public static void CheckWritable(string path)
    {
        if (string.IsNullOrWhiteSpace(path)) throw new InputException("The output has no name. Give one with --out.");
        if (Directory.Exists(path)) throw new InputException($"{path}: this is a folder. Give --out the name of a file.");
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        while (!Path.Exists(folder)) folder = Path.GetDirectoryName(folder) ?? throw new InputException($"{path}: there is no such drive.");
        if (!Directory.Exists(folder)) throw new InputException($"{folder}: this is a file, not a folder. Choose another --out.");
        try
        {
            File.Create(TemporaryIn(folder), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{folder}: nothing can be written in this folder. Choose another --out.");
        }
    }

    /// <summary>No file takes its name until all are on disk.</summary>
    public static void Write(params (string Path, Action<Stream> Content)[] files)
    {
        List<string> temporaries = [];
        var current = "";
        try
        {
            foreach (var (path, content) in files)
            {
                current = path;
                temporaries.Add(TemporaryIn(Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!).FullName));
                using var stream = new FileStream(temporaries[^1], FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16);
                content(stream);
                stream.Flush(flushToDisk: true);
            }
            foreach (var (temporary, file) in temporaries.Zip(files)) File.Move(temporary, current = file.Path, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new RunException($"{current}: it could not be written ({failure.Message}). Free some space, or choose another --out.");
        }
        finally
        {
            temporaries.ForEach(File.Delete);
        }
    }

    private static string TemporaryIn(string folder) => Path.Combine(folder, $".{Guid.NewGuid():N}.partial");
}

using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>Writes files so that a failure leaves no part of them, and spoils no earlier ones.</summary>
internal static class AtomicFiles
{
    // On Windows a file cannot be replaced while a reader or a virus scanner has it open, which is seldom for long.
    private const int MaxRenameAttempts = 20;
    private static readonly TimeSpan RenamePause = TimeSpan.FromMilliseconds(50);

    /// <summary>Finds out before long work that a file cannot be written.</summary>
    public static void CheckWritable(string path)
    {
        if (string.IsNullOrWhiteSpace(path))
            throw new InputException("The output has no name. Give one with --out.");
        if (Directory.Exists(path))
            throw new InputException($"{path}: this is a folder. Give --out the name of a file.");
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        while (!Path.Exists(folder))
            folder = Path.GetDirectoryName(folder) ?? throw new InputException($"{path}: there is no such drive.");
        if (!Directory.Exists(folder))
            throw new InputException($"{folder}: this is a file, not a folder. Choose another --out.");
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
    public static void Write(params (string Path, Action<Stream> Content)[] files) =>
        WriteAll([.. files.Select(file => new Pending(file.Path, Path.GetDirectoryName(Path.GetFullPath(file.Path))!, stream =>
            {
                file.Content(stream);
                return file.Path;
            }))]);

    /// <summary>Writes a file whose path, somewhere below a folder, is known only from its content.</summary>
    /// <param name="isThere">Asked once the path is known: whether that file has this content already, and can stay.</param>
    public static void WriteThenName(string folder, Func<Stream, string> content, Func<bool> isThere) =>
        WriteAll([new Pending(folder, folder, content, isThere)]);

    /// <summary>Removes what killed writers left behind. Nothing else may be writing below the folder.</summary>
    public static void Tidy(string folder)
    {
        var everywhere = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint };
        foreach (var path in Directory.EnumerateFiles(folder, $".{new string('?', 32)}.partial", everywhere))
            File.Delete(path);
    }

    private static void WriteAll(Pending[] files)
    {
        List<string> temporaries = [],
            paths = [];
        var current = "";
        try
        {
            foreach (var (place, folder, content, _) in files)
            {
                current = place;
                temporaries.Add(TemporaryIn(Directory.CreateDirectory(folder).FullName));
                using var stream = new FileStream(
                    temporaries[^1],
                    FileMode.CreateNew,
                    FileAccess.ReadWrite,
                    FileShare.None,
                    1 << 16
                );
                paths.Add(content(stream));
                stream.Flush(flushToDisk: true);
            }
            foreach (var (temporary, path, file) in temporaries.Zip(paths, files))
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(current = path))!);
                Rename(temporary, path, file.IsThere);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new RunException(
                $"{current}: it could not be written ({failure.Message}). Free some space, or write elsewhere.",
                failure
            );
        }
        finally
        {
            // Deleting a file that was never made can fail too, on a read-only or vanished folder, and would hide the cause.
            temporaries.Where(File.Exists).ToList().ForEach(File.Delete);
        }
    }

    private static void Rename(string temporary, string path, Func<bool>? isThere)
    {
        for (var attempt = 1; isThere?.Invoke() != true; attempt++)
        {
            try
            {
                File.Move(temporary, path, overwrite: true);
                return;
            }
            catch (Exception failure)
                when (failure is IOException or UnauthorizedAccessException && attempt < MaxRenameAttempts && File.Exists(path))
            {
                Thread.Sleep(RenamePause);
            }
        }
    }

    private static string TemporaryIn(string folder) => Path.Combine(folder, $".{Guid.NewGuid():N}.partial");

    private sealed record Pending(string Place, string Folder, Func<Stream, string> Content, Func<bool>? IsThere = null);
}

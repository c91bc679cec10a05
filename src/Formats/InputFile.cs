using LOpInf.Mechanics;

namespace LOpInf.Formats;

internal static class InputFile
{
    /// <summary>Reads a user's file, and turns what the operating system objects to into a message.</summary>
    public static T Read<T>(string path, Func<Stream, T> read)
    {
        if (Directory.Exists(path))
            throw new InputException($"{path}: this is a folder. Name the files in it.");
        if (!File.Exists(path))
            throw new InputException($"{path}: there is no such file. Check the name and the folder.");
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
            using var stream = file.CanSeek ? (Stream)file : Buffered(file);
            return stream.Length > 0
                ? read(stream)
                : throw new InputException($"{path}: the file is empty. Save or copy it again.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{path}: it cannot be read ({failure.Message}). Check its permissions, and close programs that hold it."
            );
        }
    }

    private static MemoryStream Buffered(Stream pipe)
    {
        var copy = new MemoryStream();
        pipe.CopyTo(copy);
        copy.Position = 0;
        return copy;
    }
}

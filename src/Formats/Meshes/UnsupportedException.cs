namespace LOpInf.Formats;

/// <summary>A mesh file may be sound, but cannot be read. The message has the cause and the remedy, but not the file.</summary>
internal sealed class UnsupportedException(string message) : Exception(message)
{
    /// <summary>Runs a reader, and makes these refusals of the user's file.</summary>
    public static IReadOnlyList<Table> Refused(DataFile file, Func<DataFile, IReadOnlyList<Table>> read)
    {
        try
        {
            return read(file);
        }
        catch (UnsupportedException cause)
        {
            throw file.Refusal(cause.Message);
        }
    }
}

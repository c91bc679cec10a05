using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>A user's file while it is read. A reader throws an <see cref="InvalidDataException"/> with the cause where it is damaged.</summary>
internal sealed record DataFile(Stream Stream, string Path, DataOptions Options)
{
    /// <summary>What <see cref="ReadOrMap"/> gave. A mapping thus lives at least as long as this does.</summary>
    public ReadOnlyMemory<byte> Content { get; private set; }

    private int Length =>
        Stream.Length <= Limits.Bytes
            ? (int)Stream.Length
            : throw Refusal("it is over the limit of 2 GB for its format. Save it as .npy or HDF5.");

    public void Note(string assumption) => Options.Note($"{Path}: {assumption}");

    public InputException Refusal(string cause) => new($"{Path}: {cause}");

    /// <summary>The file is sound, but an option has to say how to read it.</summary>
    public ChoiceException Choice(string question) => new($"{Path}: {question}");

    public InputException NoHistory(string what) => Refusal($"it holds {what}, not a time history. Export the motion over time.");

    public ReadOnlyMemory<byte> ReadOrMap() =>
        Content = Length >= MappedFile.LeastBytes && Stream is FileStream file ? new MappedFile(file).Memory : ReadAll();

    public byte[] ReadAll()
    {
        var bytes = GC.AllocateUninitializedArray<byte>(Length);
        Stream.ReadExactly(bytes);
        return bytes;
    }
}

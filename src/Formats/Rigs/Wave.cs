using System.Text;

namespace LOpInf.Formats;

/// <summary>WAV: chunks that each begin with a name and a length. RIFX is big-endian, and RF64 has longer lengths.</summary>
internal sealed class Wave(DataFile file, bool bigEndian)
{
    private const int FileHeaderLength = 12;
    private const int ChunkHeaderLength = 8;

    // Samples are decoded in blocks that stay in the processor's cache.
    private const int BlockSamples = 1 << 14;

    // A program that writes to a pipe cannot go back to fill in the length. It claims all ones, or about 2 GB:
    // SoX rounds that down to whole frames, which are shorter than 64 KB.
    private const long MinStreamedLength = 0x7ffe_0000;
    private const long MaxStreamedLength = 0x8000_0000;

    private readonly Stream stream = file.Stream;

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head.Length >= FileHeaderLength
        && head[8..].StartsWith("WAVE"u8)
        && Encoding.ASCII.GetString(head[..4]) is "RIFF" or "RIFX" or "RF64" or "BW64";

    public static IReadOnlyList<Table> Read(DataFile file)
    {
        var mark = new byte[4];
        file.Stream.ReadExactly(mark);
        return [new Wave(file, bigEndian: mark.AsSpan().SequenceEqual("RIFX"u8)).ReadTable()];
    }

    private Table ReadTable()
    {
        var chunks = Chunks();
        var encoding = WaveEncoding.Read(file, Fields(Only(chunks, "fmt "), WaveEncoding.MaxLength));
        var data = Only(chunks, "data");
        if (data.Length % encoding.FrameLength != 0 && !data.IsStreamed)
            throw new InvalidDataException("its samples end in the middle of a frame");
        var frames = data.Length / encoding.FrameLength;
        if (frames == 0)
            throw file.Refusal("it holds no samples. Save it again with its data.");

        var values = Samples(encoding, data.Start, Limits.Checked(frames * encoding.Channels, Limits.Numbers, "numbers"));
        if (encoding.IsInteger)
            file.Note("its values are parts of full scale, from -1 to 1, and have no physical unit.");
        var times = new double[frames];
        for (var frame = 0; frame < times.Length; frame++)
            times[frame] = frame / encoding.Rate;
        return new Table(file.Path, Table.Unnamed(encoding.Channels), new Sheet(values, encoding.Channels))
        {
            Clock = new(times, "time", "s"),
        };
    }

    private List<Chunk> Chunks()
    {
        List<Chunk> chunks = [];
        long position = FileHeaderLength;
        while (HeaderAt(position) is { } header)
        {
            var chunk = header.Name == "data" ? WithTrueLength(header, chunks) : header;
            if (chunk.End > stream.Length)
                break;
            Limits.Checked(chunks.Count, Limits.Variables, "chunks");
            chunks.Add(chunk);
            position = After(chunk);
        }
        if (!chunks.Exists(chunk => chunk.Name == "data"))
            throw new InvalidDataException("it is truncated, or is damaged before its samples");
        if (position < stream.Length)
            file.Note($"warning: its last {stream.Length - position} bytes are not counted in its header, and are left out.");
        return chunks;
    }

    /// <summary>A byte of padding follows a chunk of odd length, though some programs leave it out.</summary>
    private long After(Chunk chunk) =>
        chunk.Length % 2 == 0 || HeaderAt(chunk.End)?.End <= stream.Length ? chunk.End : chunk.End + 1;

    private Chunk WithTrueLength(Chunk data, List<Chunk> earlier)
    {
        var rest = stream.Length - data.Start;
        if (data.Length == uint.MaxValue && earlier.Find(chunk => chunk.Name == "ds64") is { } lengths)
        {
            var fields = Fields(lengths, 2 * sizeof(ulong));
            _ = fields.UInt64(); // The length of the file.
            var length = fields.UInt64();
            data = data with { Length = length <= (ulong)rest ? (long)length : throw Limits.Truncated() };
        }

        var isStreamed = data.Length switch
        {
            0 => rest > 0 && !(HeaderAt(data.Start)?.End <= stream.Length),
            uint.MaxValue => true,
            >= MinStreamedLength and <= MaxStreamedLength => data.Length > rest,
            _ => false,
        };
        if (!isStreamed)
            return data.Length <= rest ? data : throw Limits.Truncated();
        file.Note("its header does not give its length, so it is read to its end.");
        return data with { Length = rest, IsStreamed = true };
    }

    /// <summary>Null where no chunk begins.</summary>
    private Chunk? HeaderAt(long position)
    {
        if (position + ChunkHeaderLength > stream.Length)
            return null;
        var header = Fields(new Chunk("", position, ChunkHeaderLength), ChunkHeaderLength);
        var name = header.Take(4);
        return name.ContainsAnyExceptInRange((byte)' ', (byte)'~')
            ? null
            : new Chunk(Encoding.ASCII.GetString(name), position + ChunkHeaderLength, header.UInt32());
    }

    private static Chunk Only(List<Chunk> chunks, string name) =>
        chunks.FindAll(chunk => chunk.Name == name) is [var only]
            ? only
            : throw new InvalidDataException($"it does not have exactly one '{name.Trim()}' chunk");

    private ByteCursor Fields(Chunk chunk, int maxLength)
    {
        var bytes = new byte[Math.Min(chunk.Length, maxLength)];
        stream.Position = chunk.Start;
        stream.ReadExactly(bytes);
        return new ByteCursor(bytes, bigEndian);
    }

    private double[] Samples(WaveEncoding encoding, long start, int count)
    {
        var values = GC.AllocateUninitializedArray<double>(count);
        var size = RawNumbers.SizeOf(encoding.Type);
        var buffer = new byte[Math.Min(BlockSamples, count) * size];
        stream.Position = start;
        for (var first = 0; first < count; first += BlockSamples)
        {
            var block = values.AsSpan(first, Math.Min(BlockSamples, count - first));
            var bytes = buffer.AsSpan(0, block.Length * size);
            stream.ReadExactly(bytes);
            encoding.Decode(bytes, block);
        }
        return values;
    }

    private sealed record Chunk(string Name, long Start, long Length, bool IsStreamed = false)
    {
        public long End => Start + Length;
    }
}

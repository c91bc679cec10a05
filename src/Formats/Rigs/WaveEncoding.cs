namespace LOpInf.Formats;

/// <summary>The "fmt " chunk of a WAV file.</summary>
/// <param name="Type">Of a sample, as <see cref="RawNumbers"/> names it.</param>
internal sealed record WaveEncoding(int Channels, double Rate, string Type, bool BigEndian)
{
    /// <summary>That of WAVEFORMATEXTENSIBLE. Only compressed formats say more.</summary>
    public const int MaxLength = 40;

    private const int Pcm = 1;
    private const int IeeeFloat = 3;
    private const int Extensible = 0xfffe;

    public int FrameLength => Channels * RawNumbers.SizeOf(Type);

    public bool IsInteger => Type[0] != 'f';

    // How the GUID of a sub-format ends where it begins with one of the plain format tags.
    private static ReadOnlySpan<byte> StandardGuidEnd => [0x80, 0x00, 0x00, 0xaa, 0x00, 0x38, 0x9b, 0x71];

    public static WaveEncoding Read(DataFile file, ByteCursor chunk)
    {
        int tag = chunk.UInt16();
        int channels = chunk.UInt16();
        double rate = chunk.UInt32();
        var bytesPerSecond = chunk.UInt32();
        var frameLength = chunk.UInt16();
        var bits = chunk.UInt16();
        if (tag == Extensible)
            tag = SubFormat(chunk);
        if (tag is not (Pcm or IeeeFloat))
            throw file.Refusal($"its samples are coded as {CodecName(tag)}, which is not read. Save it as PCM or as floats.");

        // Samples of 12 or 20 bits fill the top of their bytes, so full scale is that of the bytes.
        var size = (bits + 7) / 8;
        if (rate == 0 || frameLength == 0 || frameLength != channels * size || bytesPerSecond != rate * frameLength)
            throw new InvalidDataException("its rate, channels and bits do not agree with its bytes per second and per frame");
        var type = (tag, size) switch
        {
            (Pcm, 1) => "u1",
            (Pcm, 2 or 3 or 4 or 8) => $"i{size}",
            (IeeeFloat, 4 or 8) => $"f{size}",
            _ => throw file.Refusal($"its samples of {bits} bits are not read. Save it with 16, 24 or 32 bits."),
        };
        return new WaveEncoding(channels, rate, type, chunk.BigEndian);
    }

    /// <summary>Integers become parts of full scale. Floats stay as they are.</summary>
    public void Decode(ReadOnlySpan<byte> bytes, Span<double> values)
    {
        RawNumbers.Widen(bytes, Type, BigEndian, values);
        if (!IsInteger)
            return;
        var fullScale = Math.ScaleB(1, 8 * RawNumbers.SizeOf(Type) - 1);
        var silence = Type == "u1" ? fullScale : 0;
        foreach (ref var value in values)
            value = (value - silence) / fullScale;
    }

    private static int SubFormat(ByteCursor chunk)
    {
        _ = chunk.UInt16(); // The length of the extension.
        _ = chunk.UInt16(); // The valid bits.
        _ = chunk.UInt32(); // The places of the loudspeakers.
        var tag = chunk.UInt16();
        return chunk.Take(14).EndsWith(StandardGuidEnd) ? tag : Extensible;
    }

    private static string CodecName(int tag) =>
        tag switch
        {
            0x02 => "Microsoft ADPCM",
            0x06 => "A-law",
            0x07 => "µ-law",
            0x11 => "IMA ADPCM",
            0x31 => "GSM 6.10",
            0x50 => "MPEG audio",
            0x55 => "MP3",
            Extensible => "a maker's own sub-format",
            _ => $"format 0x{tag:x4}",
        };
}

namespace LOpInf.Formats;

/// <summary>A raw data index: what a channel has in each chunk of a segment.</summary>
/// <param name="Length">The bytes of its <paramref name="Count"/> values.</param>
internal sealed record TdmsIndex(TdmsType Type, long Count, long Length, DaqmxScaler? Scaler = null)
{
    public const uint NoData = uint.MaxValue;
    public const uint AsBefore = 0;

    private const uint FormatChangingScaler = 0x1269;

    // NI's description gives the second number, and files have the first.
    private const uint DigitalLineScaler = 0x126a;
    private const uint DescribedDigitalLineScaler = 0x1369;

    /// <param name="kind">The first field, which is the length of the index unless it marks a scaler.</param>
    public static TdmsIndex Read(uint kind, ByteCursor fields)
    {
        var code = fields.UInt32();
        if (fields.UInt32() != 1)
            throw new InvalidDataException("a channel's dimension is not 1");
        long count = Limits.Checked(fields.UInt64(), Limits.Numbers, "numbers");
        if (kind is FormatChangingScaler or DigitalLineScaler or DescribedDigitalLineScaler)
            return ReadDaqmx(fields, count, isDigital: kind != FormatChangingScaler);

        var type = TdmsType.Of(code);
        var length = type == TdmsType.Text ? Limits.Checked(fields.UInt64(), Limits.Bytes, "bytes of text") : count * type.Size;
        return new TdmsIndex(type, count, length);
    }

    private static TdmsIndex ReadDaqmx(ByteCursor fields, long count, bool isDigital)
    {
        var scalers = fields.UInt32();
        if (scalers == 0)
            throw new InvalidDataException("a DAQmx channel has no scaler");

        // The first scaler has the signal. Others are such as a thermocouple's cold junction.
        var scalerLength = isDigital ? 17UL : 20UL;
        var type = TdmsType.OfDaqmx(fields.UInt32());
        var buffer = fields.UInt32();
        var offset = fields.UInt32();
        _ = fields.Take(isDigital ? 1UL : 4UL); // The sample format bitmap.
        var scale = fields.UInt32();
        _ = fields.Take((scalers - 1) * scalerLength);
        var widths = RawNumbers.Widen(fields.Take(4UL * fields.UInt32()), "u4", fields.BigEndian);
        if (isDigital)
        {
            type = TdmsType.Digital;
            offset /= 8;
        }
        if (buffer >= widths.Length || (double)offset + type.Size > widths[buffer])
            throw new InvalidDataException("a DAQmx channel lies outside its buffer");
        int[] checkedWidths = [.. widths.Select(width => Limits.Checked(width, Limits.Bytes, "bytes in a row"))];
        return new TdmsIndex(type, count, count * type.Size, new DaqmxScaler((int)buffer, (int)offset, scale, checkedWidths));
    }
}

/// <summary>Where DAQmx keeps a channel's raw values. Each card has a buffer of rows, with a row for each sample.</summary>
/// <param name="Offset">In a row, in bytes.</param>
/// <param name="Scale">The number by which the channel's scales name these values as their input.</param>
/// <param name="Widths">The bytes in a row of each buffer.</param>
internal sealed record DaqmxScaler(int Buffer, int Offset, uint Scale, int[] Widths);

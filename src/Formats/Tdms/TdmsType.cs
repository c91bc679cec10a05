namespace LOpInf.Formats;

/// <summary>The type of a TDMS property or channel.</summary>
/// <param name="Name">As <see cref="RawNumbers"/> names it for real numbers, and otherwise in words.</param>
/// <param name="Size">In bytes, or zero where it varies.</param>
internal sealed record TdmsType(string Name, int Size, bool IsReal = false)
{
    public static TdmsType Text { get; } = new("text", 0);

    public static TdmsType Timestamp { get; } = new("timestamps", 16);

    public static TdmsType Digital { get; } = new("digital states", 1);

    public static TdmsType Of(uint code) =>
        code switch
        {
            0 => new("nothing", 0),
            >= 1 and <= 4 => Real('i', 1 << (int)(code - 1)),
            >= 5 and <= 8 => Real('u', 1 << (int)(code - 5)),
            9 or 0x19 => Real('f', 4),
            10 or 0x1a => Real('f', 8),
            0x20 => Text,
            0x21 => Digital,
            0x44 => Timestamp,
            0x08000c => new("complex numbers", 8),
            0x10000d => new("complex numbers", 16),
            11 or 0x1b => throw new NotSupportedException("numbers of extended precision"),
            0x4f => throw new NotSupportedException("fixed-point numbers"),
            _ => throw new InvalidDataException($"its data type 0x{code:x} is unknown"),
        };

    /// <summary>DAQmx numbers the types in its own way.</summary>
    public static TdmsType OfDaqmx(uint code) =>
        code switch
        {
            < 8 => Real(code % 2 == 0 ? 'u' : 'i', 1 << (int)(code / 2)),
            8 => Real('f', 4),
            9 => Real('f', 8),
            uint.MaxValue => Timestamp,
            _ => throw new InvalidDataException($"its DAQmx data type 0x{code:x} is unknown"),
        };

    public static string ReadText(ByteCursor fields) =>
        System.Text.Encoding.UTF8.GetString(fields.Take(fields.UInt32()).TrimEnd((byte)0));

    /// <summary>A string, a double, a <see cref="TdmsTimestamp"/>, or null for a value of no use here.</summary>
    public object? ReadValue(ByteCursor fields)
    {
        if (this == Text)
            return ReadText(fields);
        if (this == Timestamp)
            return TdmsTimestamp.Read(fields);
        var bytes = fields.Take((ulong)Size);
        return IsReal ? RawNumbers.Widen(bytes, Name, fields.BigEndian)[0] : null;
    }

    private static TdmsType Real(char kind, int size) => new($"{kind}{size}", size, IsReal: true);
}

/// <summary>LabVIEW's time since 1904, in units of 2^-64 s. A double would round it to half a microsecond.</summary>
internal readonly record struct TdmsTimestamp(Int128 Ticks)
{
    public static TdmsTimestamp Read(ByteCursor fields)
    {
        var first = fields.UInt64();
        var second = fields.UInt64();
        return new(fields.BigEndian ? new Int128(first, second) : new Int128(second, first));
    }

    public double SecondsSince(TdmsTimestamp origin) => Math.ScaleB((double)(Ticks - origin.Ticks), -64);
}

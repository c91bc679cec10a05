using System.Buffers.Binary;

namespace LOpInf.Formats;

/// <summary>Reads the fields of a binary header in turn. One that reaches beyond the bytes means a truncated file.</summary>
internal sealed class ByteCursor(ReadOnlyMemory<byte> bytes, bool bigEndian)
{
    public bool BigEndian => bigEndian;

    public ReadOnlyMemory<byte> Rest { get; private set; } = bytes;

    public ReadOnlySpan<byte> Take(ulong length)
    {
        if (length > (ulong)Rest.Length)
            throw Limits.Truncated();
        var taken = Rest.Span[..(int)length];
        Rest = Rest[(int)length..];
        return taken;
    }

    public ushort UInt16() =>
        bigEndian ? BinaryPrimitives.ReadUInt16BigEndian(Take(2)) : BinaryPrimitives.ReadUInt16LittleEndian(Take(2));

    public uint UInt32() =>
        bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(Take(4)) : BinaryPrimitives.ReadUInt32LittleEndian(Take(4));

    public ulong UInt64() =>
        bigEndian ? BinaryPrimitives.ReadUInt64BigEndian(Take(8)) : BinaryPrimitives.ReadUInt64LittleEndian(Take(8));
}

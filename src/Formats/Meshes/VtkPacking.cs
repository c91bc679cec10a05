using System.Buffers;
using System.Buffers.Text;
using System.IO.Compression;
using System.Xml.Linq;

namespace LOpInf.Formats;

/// <summary>How a VTK file stores a binary array: its length and its bytes, or a table of blocks and those compressed.</summary>
/// <param name="HasLongHeaders">Whether the lengths have 64 bits.</param>
internal sealed record VtkPacking(bool BigEndian, bool HasLongHeaders, bool IsCompressed)
{
    public static VtkPacking Of(XElement root)
    {
        var order = root.Value("byte_order");
        var header = root.Value("header_type");
        var compressor = root.Value("compressor");
        if (order is not ("" or "LittleEndian" or "BigEndian") || header is not ("" or "UInt32" or "UInt64"))
            throw new InvalidDataException("its byte order or its header type is unknown");
        if (compressor is not ("" or "vtkZLibDataCompressor"))
        {
            throw new UnsupportedException(
                $"its arrays are compressed by {Table.Excerpt(compressor)}, which is not read. Save them with ZLib."
            );
        }
        return new VtkPacking(order == "BigEndian", header == "UInt64", compressor != "");
    }

    /// <summary>The header and the data may each be encoded alone, so padding may stand in the middle.</summary>
    public static ReadOnlyMemory<byte> FromBase64(ReadOnlySpan<byte> text)
    {
        var bytes = GC.AllocateUninitializedArray<byte>(Base64.GetMaxDecodedFromUtf8Length(text.Length));
        var filled = 0;
        for (text = text.Trim(" \t\r\n"u8); !text.IsEmpty;)
        {
            var end = text.IndexOf((byte)'=') is >= 0 and var padding ? padding : text.Length;
            end = text.Length - text[end..].TrimStart("= \t\r\n"u8).Length;
            if (Base64.DecodeFromUtf8(text[..end], bytes.AsSpan(filled), out _, out var written) != OperationStatus.Done)
                throw new InvalidDataException("the Base64 of an array is truncated or damaged");
            filled += written;
            text = text[end..];
        }
        return bytes.AsMemory(0, filled);
    }

    /// <param name="length">The bytes that the mesh calls for.</param>
    public ReadOnlySpan<byte> Unpack(ReadOnlyMemory<byte> packed, int length)
    {
        var fields = new ByteCursor(packed, BigEndian);
        if (IsCompressed)
            return Inflated(fields, length);
        return Next(fields) == length ? fields.Take((ulong)length) : throw Misfit();
    }

    private static InvalidDataException Misfit() => new("the length of an array does not fit the number of points");

    private static void Inflate(ReadOnlySpan<byte> packed, Span<byte> block)
    {
        try
        {
            using var stream = new ZLibStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);

            // The checksum is tested only by reading on to the end.
            if (stream.ReadAtLeast(block, block.Length, throwOnEndOfStream: false) == block.Length && stream.ReadByte() < 0)
                return;
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException)
        {
            throw new InvalidDataException("a compressed block is damaged", failure);
        }
        throw Misfit();
    }

    private int Next(ByteCursor fields) =>
        Limits.Checked(HasLongHeaders ? fields.UInt64() : fields.UInt32(), Limits.Bytes, "bytes");

    private byte[] Inflated(ByteCursor fields, int length)
    {
        var blocks = Next(fields);
        var blockLength = Next(fields);
        var lastLength = Next(fields) is > 0 and var partial ? partial : blockLength;
        if (blocks == 0 || (blocks - 1L) * blockLength + lastLength != length)
            throw Misfit();
        if (length > (long)Limits.Compression * fields.Rest.Length)
            throw new InvalidDataException("an array claims more than the file can hold");

        var packedLengths = new ByteCursor(fields.Rest, BigEndian);
        _ = fields.Take((ulong)blocks * (HasLongHeaders ? 8UL : 4UL));
        var bytes = GC.AllocateUninitializedArray<byte>(length);
        for (var block = 0; block < blocks; block++)
        {
            var packed = fields.Take((ulong)Next(packedLengths));
            Inflate(packed, bytes.AsSpan(block * blockLength, block < blocks - 1 ? blockLength : lastLength));
        }
        return bytes;
    }
}

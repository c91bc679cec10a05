using System.Buffers.Binary;
using System.IO.Compression;

namespace LOpInf.Formats;

/// <summary>MATLAB's level 5, which versions 6 and 7 write: tagged elements, which may be compressed and nested.</summary>
internal sealed class Mat5(bool bigEndian)
{
    public const int HeaderLength = 128;

    // Types of elements.
    public const int Int8 = 1,
        Int32 = 5,
        UInt32 = 6,
        Double = 9,
        Matrix = 14,
        Compressed = 15,
        Utf8 = 16,
        Utf16 = 17,
        Utf32 = 18;

    // Classes of arrays, and their flags.
    public const int CellClass = 1,
        StructClass = 2,
        ObjectClass = 3,
        CharClass = 4,
        SparseClass = 5,
        DoubleClass = 6,
        LastNumericClass = 15,
        OpaqueClass = 17;
    private const int Logical = 0x200,
        Complex = 0x800;

    private static readonly string?[] Types =
    [
        null,
        "i1",
        "u1",
        "i2",
        "u2",
        "i4",
        "u4",
        "f4",
        null,
        "f8",
        null,
        null,
        "i8",
        "u8",
        null,
        null,
        "u1",
        "u2",
        "u4",
    ];

    private long unpacked;
    private int nodes;

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head.StartsWith("MATLAB "u8) && (head.IndexOf("MAT-file"u8) is > 0 and < 16)
        || (
            head.Length >= HeaderLength && head[124..HeaderLength] is [0, 1, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I']
        );

    public static IReadOnlyList<Table> Read(DataFile file)
    {
        var bytes = file.ReadAll();
        if (bytes.Length < HeaderLength)
            throw Limits.Truncated();
        var (reader, variables) = (new Mat5(bytes[HeaderLength - 2] == 'M'), new List<(string Name, Node)>());
        for (ReadOnlyMemory<byte> rest = bytes.AsMemory(HeaderLength); !rest.IsEmpty;)
        {
            var (type, content) = reader.Next(ref rest);
            variables.Add(reader.ArrayOf(type == Compressed ? reader.Inflated(content) : (type, content), 0));
        }

        // The variable without a name holds the insides of objects.
        return VariableTables.Of(file, new Node.Fields([.. variables.Where(variable => variable.Name != "")]), recordsLast: true);
    }

    private uint Word(ReadOnlySpan<byte> bytes) =>
        bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);

    /// <summary>Takes an element off. One of up to four bytes has its size in the same word as its type.</summary>
    private (int Type, ReadOnlyMemory<byte> Content) Next(ref ReadOnlyMemory<byte> rest)
    {
        if (rest.Length < 8)
            throw Limits.Truncated();
        var (tag, small) = (Word(rest.Span), Word(rest.Span) >> 16);
        var (first, size) = small > 0 ? (4, Math.Min(small, 4)) : (8, Word(rest.Span[4..]));
        if (size > rest.Length - first)
            throw Limits.Truncated();
        var content = rest.Slice(first, (int)size);
        rest = rest[(int)Math.Min(rest.Length, tag == Compressed ? first + size : (first + size + 7L) / 8 * 8)..];
        return ((int)(tag & 0xffff), content);
    }

    private (int Type, ReadOnlyMemory<byte> Content) Inflated(ReadOnlyMemory<byte> packed) =>
        FileFormats.ThroughLibrary(() =>
        {
            using var stream = new ZLibStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
            var tag = new byte[8];
            stream.ReadExactly(tag);
            var size = Word(tag.AsSpan(4));
            if (size > (double)Limits.Compression * packed.Length)
                throw new InvalidDataException("a variable claims more than the file can hold");
            Limits.Checked(unpacked += size, Limits.UnpackedBytes, "unpacked bytes");
            var content = GC.AllocateUninitializedArray<byte>(Limits.Checked(size, Limits.Bytes, "bytes in a variable"));
            stream.ReadExactly(content);

            // Reading on to the end has the checksum tested.
            stream.ReadByte();
            return ((int)Word(tag), (ReadOnlyMemory<byte>)content);
        });

    private static string TypeOf(int type) =>
        Types.ElementAtOrDefault(type) ?? throw new InvalidDataException($"an element has the unknown type {type}");

    private double[] NextNumbers(ref ReadOnlyMemory<byte> rest)
    {
        var (type, content) = Next(ref rest);
        return RawNumbers.Widen(content.Span, TypeOf(type), bigEndian);
    }

    private string NextText(ref ReadOnlyMemory<byte> rest) => Lines.Decode(Next(ref rest).Content.Span);

    private (string Name, Node Value) ArrayOf((int Type, ReadOnlyMemory<byte> Content) element, int depth)
    {
        Limits.Checked(depth, Limits.Nesting, "levels of nesting");
        Limits.Checked(++nodes, Limits.Variables, "variables");
        var rest = element.Type == Matrix ? element.Content : throw new InvalidDataException("a variable is damaged");
        if (rest.IsEmpty)
            return ("", new Node.Other("empty"));

        var flags = (long)NextNumbers(ref rest).FirstOrDefault();
        if ((flags & 0xff) == OpaqueClass)
        {
            var (label, _, className) = (NextText(ref rest), NextText(ref rest), NextText(ref rest));
            return (label, new Node.Other($"a MATLAB object, {Table.Excerpt(className)}"));
        }

        int[] shape = [.. NextNumbers(ref rest).Select(axis => Limits.Checked(axis, int.MaxValue, "entries along an axis"))];
        if (shape.Length is < 2 or > Limits.Nesting)
            throw new InvalidDataException("the shape of a variable is damaged");
        var (name, count) = (NextText(ref rest), shape.Aggregate(1.0, (product, axis) => product * axis));
        return (
            name,
            (flags & 0xff) switch
            {
                _ when count == 0 => (flags & 0xff) == CharClass ? new Node.Words([""]) : new Node.Other("empty"),
                CellClass => new Node.Cells(shape[0], Items(rest, count, depth)),
                StructClass => Structs(rest, shape[0], count, depth),
                CharClass => Text(rest, shape[0], count),
                SparseClass => new Node.Other("a sparse matrix"),
                < DoubleClass or > LastNumericClass => new Node.Other("a MATLAB object"),
                _ when (flags & (Logical | Complex)) != 0 => new Node.Other(
                    (flags & Complex) != 0 ? "complex numbers" : "logical values"
                ),
                _ => Real(rest, shape, count),
            }
        );
    }

    /// <summary>MATLAB stores doubles as the smallest type that holds them.</summary>
    private Node.Real Real(ReadOnlyMemory<byte> rest, int[] shape, double count)
    {
        var (type, content) = Next(ref rest);
        if (count * RawNumbers.SizeOf(TypeOf(type)) != content.Length)
            throw new InvalidDataException("it is truncated, or a variable does not have the size that it claims");
        return new Node.Real(shape, true, () => RawNumbers.Widen(content.Span, TypeOf(type), bigEndian))
        {
            Integers = TypeOf(type) is "i8" or "u8" ? () => RawNumbers.Integers(content.Span, bigEndian) : null,
        };
    }

    private Node.Words Text(ReadOnlyMemory<byte> rest, int rows, double count)
    {
        var (type, content) = Next(ref rest);
        return type == Utf8
            ? MatText.OfUtf8(rows, count, content.Span)
            : MatText.Of(rows, RawNumbers.Widen(content.Span, TypeOf(type), bigEndian));
    }

    private Node[] Items(ReadOnlyMemory<byte> rest, double count, int depth)
    {
        var items = new Node[8 * count <= rest.Length ? (int)count : throw Limits.Truncated()];
        for (var k = 0; k < items.Length; k++)
            items[k] = ArrayOf(Next(ref rest), depth + 1).Value;
        return items;
    }

    private Node Structs(ReadOnlyMemory<byte> rest, int rows, double count, int depth)
    {
        var length = (int)Math.Clamp(NextNumbers(ref rest).FirstOrDefault() is var claimed && claimed > 1 ? claimed : 1, 1, 4096);
        string[] names = [.. Next(ref rest).Content.ToArray().Chunk(length).Select(name => Lines.Decode(name).Split('\0')[0])];
        if (names.Length == 0)
            return new Node.Other("empty");
        Node[] structs =
        [
            .. Items(rest, count * names.Length, depth)
                .Chunk(names.Length)
                .Select(values => new Node.Fields([.. names.Zip(values)])),
        ];
        return structs is [var single] ? single : new Node.Cells(rows, structs);
    }
}

using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;

namespace LOpInf.Formats;

/// <summary>NumPy's format for one array, versions 1 to 3. Reading throws an <see cref="InvalidDataException"/> that gives the cause.</summary>
internal static partial class Npy
{
    private const int LongestHeader = 65_535;
    private const long NotATime = long.MinValue;

    public static ReadOnlySpan<byte> Mark => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static NumericArray Read(Stream stream) =>
        Open(stream) is Node.Real real
            ? real.Array.Value.ToArray()
            : throw new InvalidDataException("an array is not of real numbers");

    /// <summary>Real numbers are read from the stream when they are first needed. Pickles are never opened.</summary>
    public static Node Open(Stream stream)
    {
        var start = Take(stream, 8);
        if (!start.AsSpan().StartsWith(Mark) || start[6] is < 1 or > 3)
            throw new InvalidDataException("it is no NumPy array of version 1 to 3");
        var length =
            start[6] == 1
                ? BinaryPrimitives.ReadUInt16LittleEndian(Take(stream, 2))
                : BinaryPrimitives.ReadUInt32LittleEndian(Take(stream, 4));
        var header = length <= LongestHeader ? Encoding.UTF8.GetString(Take(stream, length)) : "";
        var (type, shape) = (TypeField().Match(header), ShapeField().Match(header));
        if (!header.Contains("'fortran_order'") || !shape.Success)
            throw new InvalidDataException("its header is damaged");
        if (!type.Success)
            return new Node.Other(
                header.Contains("'<c") || header.Contains("'>c")
                    ? "complex numbers"
                    : "pickled objects or other values that are not real numbers"
            );

        var axes = new int[shape.Groups["axis"].Captures.Count];
        var (count, size, kind) = (1.0, int.Parse(type.Groups["size"].Value), type.Groups["kind"].Value);
        for (var k = 0; k < axes.Length; k++)
            count *= axes[k] = Limits.Checked(
                long.Parse(shape.Groups["axis"].Captures[k].Value),
                int.MaxValue,
                "entries along an axis"
            );
        if (count * size * (kind == "U" ? 4 : 1) > stream.Length - stream.Position)
            throw Limits.Truncated();

        var (bigEndian, columnMajor) = (type.Groups["order"].Value == ">", header.Contains("True"));
        if (kind == "U")
            return new Node.Words([
                .. Take(stream, (long)count * size * 4)
                    .Chunk(4 * size)
                    .Select(text => new UTF32Encoding(bigEndian, false).GetString(text).TrimEnd('\0')),
            ]);
        if (size is not (1 or 2 or 4 or 8))
            return new Node.Other($"numbers of {size} bytes");
        if (size == sizeof(long) && kind != "f" && axes.Count(axis => axis > 1) == 1)
            return Integers(stream, axes, count, kind, bigEndian, type.Groups["unit"].Value);
        if (kind is "M" or "m")
            return new Node.Other("dates or durations");
        return
            count * size >= MappedFile.LeastBytes
            && stream is FileStream file
            && kind == "f"
            && size >= 4
            && bigEndian != BitConverter.IsLittleEndian
            ? new Node.Real(
                axes,
                new(
                    new StoredArray(
                        size == 8 ? new MappedNumbers<double>(new(file)) : new MappedNumbers<float>(new(file)),
                        axes,
                        columnMajor
                    )
                )
            )
            : new Node.Real(axes, columnMajor, () => Values(stream, count, kind + size, bigEndian));
    }

    public static void Write(Stream stream, NumericArray array)
    {
        WriteHeader(stream, array.Shape);
        stream.Write(MemoryMarshal.AsBytes(array.Values.AsSpan()));
    }

    public static void WriteTexts(Stream stream, string[] texts)
    {
        var length = Math.Max(1, texts.Max(text => text.Length));
        WriteHeader(stream, $"<U{length}", [texts.Length]);
        foreach (var bytes in texts.Select(Encoding.UTF32.GetBytes))
            stream.Write([.. bytes, .. new byte[4 * length - bytes.Length]]);
    }

    /// <summary>The doubles follow as they lie in memory, the last index running fastest.</summary>
    public static void WriteHeader(Stream stream, params int[] shape) =>
        WriteHeader(stream, BitConverter.IsLittleEndian ? "<f8" : ">f8", shape);

    private static void WriteHeader(Stream stream, string type, int[] shape)
    {
        var header =
            $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({string.Concat(shape.Select(axis => $"{axis}, "))}), }}";
        header = header.PadRight((header.Length + 10) / 64 * 64 + 53) + "\n";
        stream.Write([.. Mark, 1, 0, (byte)header.Length, (byte)(header.Length >> 8), .. Encoding.ASCII.GetBytes(header)]);
    }

    private static byte[] Take(Stream stream, long count)
    {
        var bytes = new byte[
            count <= stream.Length - stream.Position ? Limits.Checked(count, Limits.Bytes, "bytes") : throw Limits.Truncated()
        ];
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>A vector of 64-bit integers, dates (M) or durations (m). As a clock, it has more digits than a double.</summary>
    private static Node.Real Integers(Stream stream, int[] axes, double count, string kind, bool bigEndian, string unit)
    {
        var integers = new Lazy<long[]>(() => RawNumbers.Integers(Take(stream, (long)count * sizeof(long)), bigEndian));
        double Widened(long integer) =>
            kind == "u" ? (ulong)integer
            : kind != "i" && integer == NotATime ? double.NaN
            : integer;

        // NumPy writes minutes as m.
        return new(axes, false, () => Array.ConvertAll(integers.Value, Widened), unit == "m" ? "min" : unit)
        {
            Integers = () => integers.Value,
        };
    }

    private static double[] Values(Stream stream, double count, string type, bool bigEndian)
    {
        var values = GC.AllocateUninitializedArray<double>(Limits.Checked(count, Limits.Numbers, "numbers"));
        for (var done = 0; done < values.Length; done += 1 << 13)
        {
            var part = values.AsSpan(done, Math.Min(1 << 13, values.Length - done));
            RawNumbers.Widen(Take(stream, part.Length * RawNumbers.SizeOf(type)), type, bigEndian, part);
        }
        return values;
    }

    [GeneratedRegex(@"'descr':\s*'(?<order>[<>|=])(?<kind>[fiuUMm])(?<size>[1-9][0-9]{0,4})(\[(?<unit>[0-9a-zA-Z]{1,12})\])?'")]
    private static partial Regex TypeField();

    [GeneratedRegex(@"'shape':\s*\(\s*((?<axis>[0-9]{1,18})L?\s*(,\s*|(?=\)))){0,32}\)")]
    private static partial Regex ShapeField();
}

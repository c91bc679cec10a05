using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;

namespace LOpInf.Formats;

/// <summary>An array whose last index runs fastest.</summary>
internal sealed record NumericArray(double[] Values, params int[] Shape);

/// <summary>An array as a file holds it.</summary>
/// <param name="FirstRunsFastest">As in Fortran and MATLAB.</param>
internal sealed record StoredArray(Numbers Numbers, int[] Shape, bool FirstRunsFastest)
{
    public long Length => Shape.Aggregate(1L, (product, axis) => product * axis);

    public long Stride(int axis) => (FirstRunsFastest ? Shape[..axis] : Shape[(axis + 1)..]).Aggregate(1L, (product, length) => product * length);

    public NumericArray ToArray()
    {
        if (Numbers is HeldNumbers held && (!FirstRunsFastest || Shape.Length < 2)) return new(held.Values, Shape);
        var (values, strides) = (new double[Length], Shape.Select((_, axis) => Stride(axis)).ToArray());
        for (var to = 0; to < values.Length; to++)
        {
            long from = 0, rest = to;
            for (var axis = Shape.Length - 1; axis >= 0; axis--) (from, rest) = (from + rest % Shape[axis] * strides[axis], rest / Shape[axis]);
            values[to] = Numbers.At(from);
        }
        return new(values, Shape);
    }
}

/// <summary>NumPy's format for one array, versions 1 to 3.</summary>
internal static partial class Npy
{
    private const int LongestHeader = 65_535;
    private const int LeastMapped = 1 << 24;

    public static byte[] Mark { get; } = [0x93, .. "NUMPY"u8];

    /// <exception cref="InvalidDataException">The message gives the cause.</exception>
    public static NumericArray Read(Stream stream) => Open(stream).ToArray();

    /// <summary>A large file of floating-point numbers is mapped, not read.</summary>
    public static StoredArray Open(Stream stream)
    {
        byte[] Take(long count)
        {
            if (count > stream.Length - stream.Position) throw new InvalidDataException("it is truncated");
            var bytes = new byte[count];
            stream.ReadExactly(bytes);
            return bytes;
        }

        var start = Take(8);
        if (!start.AsSpan().StartsWith(Mark) || start[6] is < 1 or > 3) throw new InvalidDataException("it is no NumPy array of version 1 to 3");
        var length = start[6] == 1 ? BinaryPrimitives.ReadUInt16LittleEndian(Take(2)) : BinaryPrimitives.ReadUInt32LittleEndian(Take(4));
        var header = length <= LongestHeader ? Encoding.UTF8.GetString(Take(length)) : "";
        var (type, order, shape) = (TypeField().Match(header), OrderField().Match(header), ShapeField().Match(header));
        if (!order.Success || !shape.Success) throw new InvalidDataException("its header is damaged");
        if (!type.Success) throw new InvalidDataException("it holds objects, text, records or complex values, not real numbers");

        int[] axes = [.. shape.Groups["axis"].Captures.Select(axis => int.Parse(axis.Value))];
        var (count, size) = (axes.Aggregate(1.0, (product, axis) => product * axis), int.Parse(type.Groups["size"].Value));
        if (count * size > stream.Length - stream.Position) throw new InvalidDataException("it is truncated");
        var (columnMajor, swapped) = (order.Groups[1].Value == "True", type.Groups["order"].Value == (BitConverter.IsLittleEndian ? ">" : "<"));
        if (count * size >= LeastMapped && stream is FileStream file && type.Groups["kind"].Value == "f" && size >= 4 && !swapped)
            return new(size == 8 ? new MappedNumbers<double>(file) : new MappedNumbers<float>(file), axes, columnMajor);
        if (count > Array.MaxLength) throw new InvalidDataException($"it holds over {Array.MaxLength} numbers");

        var values = new double[(int)count];
        for (var done = 0; done < values.Length; done += 1 << 16)
        {
            var part = values.AsSpan(done, Math.Min(1 << 16, values.Length - done));
            var bytes = Take(part.Length * size);
            if (swapped)
                for (var k = 0; k < bytes.Length; k += size) bytes.AsSpan(k, size).Reverse();
            Widen(bytes, type.Groups["kind"].Value + size, part);
        }
        return new(new HeldNumbers(values), axes, columnMajor);
    }

    public static void Write(Stream stream, NumericArray array)
    {
        WriteHeader(stream, array.Shape);
        stream.Write(MemoryMarshal.AsBytes(array.Values.AsSpan()));
    }

    /// <summary>The doubles follow as they lie in memory, the last index running fastest.</summary>
    public static void WriteHeader(Stream stream, params int[] shape)
    {
        var axes = string.Concat(shape.Select(axis => $"{axis}, "));
        var header = $"{{'descr': '{(BitConverter.IsLittleEndian ? '<' : '>')}f8', 'fortran_order': False, 'shape': ({axes}), }}";
        header = header.PadRight((header.Length + 10) / 64 * 64 + 53) + "\n";
        stream.Write([.. Mark, 1, 0, (byte)header.Length, (byte)(header.Length >> 8), .. Encoding.ASCII.GetBytes(header)]);
    }

    private static void Widen(byte[] bytes, string type, Span<double> values)
    {
        static void From<T>(byte[] bytes, Span<double> values) where T : struct, System.Numerics.INumberBase<T> =>
            System.Numerics.Tensors.TensorPrimitives.ConvertChecked<T, double>(MemoryMarshal.Cast<byte, T>(bytes), values);

        Action<byte[], Span<double>> widen = type switch
        {
            "f8" => From<double>,
            "f4" => From<float>,
            "f2" => From<Half>,
            "i8" => From<long>,
            "i4" => From<int>,
            "i2" => From<short>,
            "i1" => From<sbyte>,
            "u8" => From<ulong>,
            "u4" => From<uint>,
            "u2" => From<ushort>,
            "u1" => From<byte>,
            _ => throw new InvalidDataException($"its type {type} is unknown"),
        };
        widen(bytes, values);
    }

    [GeneratedRegex(@"'descr':\s*'(?<order>[<>|=])(?<kind>[fiu])(?<size>[1248])'")]
    private static partial Regex TypeField();

    [GeneratedRegex(@"'fortran_order':\s*(True|False)")]
    private static partial Regex OrderField();

    [GeneratedRegex(@"'shape':\s*\(\s*((?<axis>[0-9]{1,9})L?\s*(,\s*|(?=\)))){0,32}\)")]
    private static partial Regex ShapeField();
}

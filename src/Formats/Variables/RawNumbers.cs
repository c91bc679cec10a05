using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;

namespace LOpInf.Formats;

/// <summary>Turns numbers as files hold them into doubles. Types have NumPy's names: f8, i2, u1.</summary>
internal static class RawNumbers
{
    public static int SizeOf(string type) => type[1] - '0';

    public static double[] Widen(ReadOnlySpan<byte> bytes, string type, bool bigEndian)
    {
        var values = GC.AllocateUninitializedArray<double>(
            Limits.Checked(bytes.Length / SizeOf(type), Limits.Numbers, "numbers")
        );
        Widen(bytes[..(values.Length * SizeOf(type))], type, bigEndian, values);
        return values;
    }

    public static void Widen(ReadOnlySpan<byte> bytes, string type, bool bigEndian, Span<double> values)
    {
        if (bigEndian == BitConverter.IsLittleEndian)
        {
            var swapped = bytes.ToArray();
            for (var k = 0; k < swapped.Length; k += SizeOf(type))
                swapped.AsSpan(k, SizeOf(type)).Reverse();
            bytes = swapped;
        }

        switch (type)
        {
            case "f8":
                bytes.CopyTo(MemoryMarshal.AsBytes(values));
                break;
            case "f4":
                Convert<float>(bytes, values);
                break;
            case "f2":
                Convert<Half>(bytes, values);
                break;
            case "i8":
                Convert<long>(bytes, values);
                break;
            case "i4":
                Convert<int>(bytes, values);
                break;
            case "i3":
                ConvertInt24(bytes, values);
                break;
            case "i2":
                Convert<short>(bytes, values);
                break;
            case "i1":
                Convert<sbyte>(bytes, values);
                break;
            case "u8":
                Convert<ulong>(bytes, values);
                break;
            case "u4":
                Convert<uint>(bytes, values);
                break;
            case "u2":
                Convert<ushort>(bytes, values);
                break;
            case "u1":
                Convert<byte>(bytes, values);
                break;
            default:
                throw new InvalidDataException($"its type {type} is unknown");
        }
    }

    private static void ConvertInt24(ReadOnlySpan<byte> bytes, Span<double> values)
    {
        for (var k = 0; k < bytes.Length / 3; k++)
            values[k] = bytes[3 * k] | bytes[3 * k + 1] << 8 | (sbyte)bytes[3 * k + 2] << 16;
    }

    /// <summary>64-bit integers as they are, since a double would round the largest.</summary>
    public static long[] Integers(ReadOnlySpan<byte> bytes, bool bigEndian)
    {
        var integers = MemoryMarshal.Cast<byte, long>(bytes).ToArray();
        if (bigEndian == BitConverter.IsLittleEndian)
            BinaryPrimitives.ReverseEndianness(integers, integers);
        return integers;
    }

    private static void Convert<T>(ReadOnlySpan<byte> bytes, Span<double> values)
        where T : struct, INumberBase<T>
    {
        var numbers = MemoryMarshal.Cast<byte, T>(bytes);
        for (var k = 0; k < numbers.Length; k++)
            values[k] = double.CreateTruncating(numbers[k]);
    }
}

using System.Runtime.InteropServices;
using System.Text;

namespace LOpInf.Tests;

/// <summary>Writes TDMS segments field by field, after NI's "TDMS File Format Internal Structure".</summary>
internal sealed class TdmsWriter(bool bigEndian = false)
{
    public const uint NewList = 4;
    public const uint Interleaved = 32;
    public const uint Daqmx = 128;

    private readonly List<byte> file = [];
    private readonly List<byte[]> objects = [];

    public byte[] Bytes => [.. file];

    public static object[] NoData => [uint.MaxValue];

    public static object[] AsBefore => [0u];

    public static object[] Index(uint type, ulong count) => [20u, type, 1u, count];

    public static object[] Doubles(ulong count) => Index(10, count);

    /// <summary>Of a DAQmx channel of 16-bit integers, which its scales know as their input 0.</summary>
    public static object[] Scaler(ulong count, uint buffer, uint offset, params uint[] widths) =>
        [0x1269u, uint.MaxValue, 1u, count, 1u, 3u, buffer, offset, 0u, 0u, (uint)widths.Length, widths];

    /// <summary>Adds an object to the metadata of the next segment.</summary>
    public TdmsWriter Object(string path, object[] index, params (string Name, object Value)[] properties)
    {
        var fields = properties.Select(property => new[] { property.Name, TypeOf(property.Value), property.Value });
        objects.Add(Encoded(new object[] { path, index, (uint)properties.Length, fields.ToArray() }));
        return this;
    }

    public TdmsWriter Segment(uint flags, params object[] values)
    {
        byte[] metadata = objects.Count == 0 ? [] : [.. Encoded((uint)objects.Count), .. objects.SelectMany(item => item)];
        var raw = Encoded(values);
        flags |= (metadata.Length > 0 ? 2u : 0) | (raw.Length > 0 ? 8u : 0) | (bigEndian ? 64u : 0);
        file.AddRange([.. "TDSm"u8, .. BitConverter.GetBytes(flags), .. Encoded(4713u)]);
        file.AddRange([.. Encoded((long)metadata.Length + raw.Length), .. Encoded((long)metadata.Length), .. metadata, .. raw]);
        objects.Clear();
        return this;
    }

    /// <summary>A timestamp some seconds into 2024.</summary>
    public static Int128 Stamp(double seconds) => ((Int128)3_786_912_000 << 64) + (Int128)Math.ScaleB(seconds, 64);

    private static uint TypeOf(object value) =>
        value switch
        {
            uint => 7,
            double => 10,
            string => 0x20,
            _ => 0x44,
        };

    private byte[] Encoded(object value) =>
        value switch
        {
            string text => [.. Encoded((uint)Encoding.UTF8.GetByteCount(text)), .. Encoding.UTF8.GetBytes(text)],
            Array items => [.. items.Cast<object>().SelectMany(Encoded)],
            byte number => [number],
            sbyte number => Ordered(number),
            short number => Ordered(number),
            ushort number => Ordered(number),
            int number => Ordered(number),
            uint number => Ordered(number),
            long number => Ordered(number),
            ulong number => Ordered(number),
            float number => Ordered(number),
            double number => Ordered(number),
            _ => Ordered((Int128)value),
        };

    private byte[] Ordered<T>(T number)
        where T : struct
    {
        var bytes = MemoryMarshal.AsBytes([number]).ToArray();
        if (bigEndian)
            Array.Reverse(bytes);
        return bytes;
    }
}

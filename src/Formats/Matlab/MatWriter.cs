using System.Runtime.InteropServices;
using System.Text;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>Writes a MAT file of level 5 with time (samples × 1), values (samples × channels), channels and units.</summary>
internal static class MatWriter
{
    public static void Write(Stream stream, RecordStream record)
    {
        var (samples, width) = (record.Samples, record.Channels.Length);
        if (8.0 * samples * width > Limits.Bytes - 1024)
            throw new InputException("The record is over the limit of 2 GB for a MAT file. Write it as .npy.");
        stream.Write([
            .. Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file, written by lopinf".PadRight(116)),
            .. new byte[8],
            .. BitConverter.GetBytes((short)0x100),
            .. BitConverter.GetBytes((short)0x4d49),
        ]);
        stream.Write(Texts("channels", record.Channels.Select(channel => channel.Name)));
        stream.Write(Texts("units", record.Channels.Select(channel => channel.Unit)));

        // MATLAB holds a matrix column after column, so room is left for both, and each block is put in its places.
        long Reserve(string name, int columns)
        {
            var (head, size) = (Head(name, Mat5.DoubleClass, samples, columns), 8 * samples * columns);
            stream.Write([.. Bytes(Mat5.Matrix, head.Length + 8 + size), .. head, .. Bytes(Mat5.Double, size)]);
            return stream.Seek(size, SeekOrigin.Current) - size;
        }

        var (times, values, done) = (Reserve("time", 1), Reserve("values", width), 0L);
        void Put(long column, ReadOnlySpan<double> numbers)
        {
            stream.Position = column + 8 * done;
            stream.Write(MemoryMarshal.AsBytes(numbers));
        }

        foreach (var block in record.Blocks)
        {
            Put(times, block.Times);
            for (var i = 0; i < width; i++)
                Put(values + 8L * samples * i, block.Values.Row(i).ToArray());
            done += block.Samples;
        }
    }

    private static byte[] Bytes(params int[] words) => [.. MemoryMarshal.AsBytes(words.AsSpan())];

    private static byte[] Element(int type, byte[] content) =>
        [.. Bytes(type, content.Length), .. content, .. new byte[-content.Length & 7]];

    private static byte[] Head(string name, int arrayClass, int rows, int columns) =>
        [
            .. Element(Mat5.UInt32, Bytes(arrayClass, 0)),
            .. Element(Mat5.Int32, Bytes(rows, columns)),
            .. Element(Mat5.Int8, Encoding.ASCII.GetBytes(name)),
        ];

    private static byte[] Texts(string name, IEnumerable<string> texts) =>
        Element(Mat5.Matrix, [.. Head(name, Mat5.CellClass, 1, texts.Count()), .. texts.SelectMany(Text)]);

    /// <summary>
    /// SciPy takes the length for a count of characters, and Octave for one of code units. With a character beyond
    /// U+FFFF, they agree only in UTF-32.
    /// </summary>
    private static byte[] Text(string text)
    {
        int[] characters = [.. text.EnumerateRunes().Select(character => character.Value)];
        var content =
            characters.Length == text.Length
                ? Element(Mat5.Utf16, [.. MemoryMarshal.AsBytes(text.AsSpan())])
                : Element(Mat5.Utf32, Bytes(characters));
        return Element(Mat5.Matrix, [.. Head("", Mat5.CharClass, Math.Min(1, text.Length), characters.Length), .. content]);
    }
}

using System.Text;
using System.Xml.Linq;

namespace LOpInf.Formats;

/// <summary>One of VTK's XML files. An array is text or Base64 within its element, or lies in a block that is appended.</summary>
internal sealed class VtkDocument
{
    private readonly ReadOnlyMemory<byte> appended;
    private readonly int[] offsets;

    public VtkDocument(byte[] bytes)
    {
        // Raw bytes are not XML, so the document is closed where they begin, which is after an underscore.
        var opening = bytes.AsSpan().IndexOf("<AppendedData"u8);
        var underscore = opening < 0 ? -1 : Array.IndexOf(bytes, (byte)'_', opening);
        Root = MeshXml.Load(underscore < 0 ? bytes : [.. bytes.AsSpan(0, underscore), .. "</AppendedData></VTKFile>"u8]);
        appended = underscore < 0 ? default : bytes.AsMemory(underscore + 1);
        offsets = [.. Root.Descendants().Where(IsAppended).Select(array => array.Count("offset", 0)).Distinct().Order()];
    }

    public XElement Root { get; }

    public static VtkDocument Of(LinkedFile file)
    {
        var bytes = file.ReadAll();
        return file.Blamed(() => new VtkDocument(bytes));
    }

    public double[] Numbers(XElement array, int count)
    {
        if (array.Value("format") == "ascii")
        {
            var numbers = MeshXml.Numbers(array.OwnText());
            return numbers.Length == count
                ? numbers
                : throw new InvalidDataException($"an array has {numbers.Length} numbers in place of {count}");
        }

        var type = TypeOf(array);
        var packing = VtkPacking.Of(Root);
        var bytes = packing.Unpack(Packed(array), count * RawNumbers.SizeOf(type));
        return RawNumbers.Widen(bytes, type, packing.BigEndian);
    }

    private static bool IsAppended(XElement array) => array.Value("format") == "appended";

    private static ReadOnlySpan<byte> BeforeTag(ReadOnlySpan<byte> text) =>
        text.IndexOf((byte)'<') is >= 0 and var tag ? text[..tag] : text;

    private static string TypeOf(XElement array) =>
        array.Value("type") switch
        {
            "Float32" => "f4",
            "Float64" => "f8",
            "Int8" => "i1",
            "Int16" => "i2",
            "Int32" => "i4",
            "Int64" => "i8",
            "UInt8" => "u1",
            "UInt16" => "u2",
            "UInt32" => "u4",
            "UInt64" => "u8",
            var other => throw new InvalidDataException($"an array has the type '{Table.Excerpt(other)}'"),
        };

    private ReadOnlyMemory<byte> Packed(XElement array)
    {
        if (array.Value("format") == "binary")
            return VtkPacking.FromBase64(Encoding.UTF8.GetBytes(array.OwnText()));
        if (!IsAppended(array))
            throw new InvalidDataException($"an array has the format '{Table.Excerpt(array.Value("format"))}'");

        var start = array.Count("offset");
        var next = Array.BinarySearch(offsets, start) + 1;
        var end = next < offsets.Length ? offsets[next] : appended.Length;
        var stored = start <= end && end <= appended.Length ? appended[start..end] : throw Limits.Truncated();
        return Root.Element("AppendedData")?.Value("encoding") switch
        {
            "raw" => stored,
            "base64" => VtkPacking.FromBase64(BeforeTag(stored.Span)),
            _ => throw new InvalidDataException("its appended data is neither raw nor base64"),
        };
    }
}

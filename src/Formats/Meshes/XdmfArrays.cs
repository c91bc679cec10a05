using System.Xml.Linq;

namespace LOpInf.Formats;

/// <summary>Reads the DataItems of an XDMF file.</summary>
internal sealed class XdmfArrays(XdmfLinks links) : IDisposable
{
    private readonly Hdf5Datasets datasets = new();
    private readonly HashSet<object> seen = [];
    private readonly Dictionary<object, double[]> shared = [];
    private double sharedNumbers;

    /// <summary>Whether it is an array or a slab of one, as opposed to a function or a list of arrays.</summary>
    public static bool IsStored(XElement item) => KindOf(item) is "" or "UNIFORM" or "HYPERSLAB";

    public int[] DimensionsOf(XElement item)
    {
        var dimensions = KindOf(item) == "HYPERSLAB"
            ? SlabOf(item).Slab.Counts
            : Whole(MeshXml.Numbers(item.Value("Dimensions")));
        Limits.Checked(dimensions.Length, Limits.Nesting, "dimensions");
        return dimensions.Length > 0 ? dimensions : throw new InvalidDataException("a DataItem has no dimensions");
    }

    public int CountOf(XElement item) =>
        Limits.Checked(DimensionsOf(item).Aggregate(1.0, (all, axis) => all * axis), Limits.Numbers, "numbers");

    public double[] Read(XElement item)
    {
        if (KindOf(item) != "HYPERSLAB")
            return ReadPlain(item);
        var (slab, source) = SlabOf(item);

        // Each time may spell out the same array of another file anew.
        object key = source.Word("Format") is "" or "XML" ? source : (source.Document, source.ToString());
        return slab.Of(Shared(key, () => ReadPlain(source)), DimensionsOf(source));
    }

    /// <summary>Keeps what is asked for a second time, such as the mesh that all times refer to.</summary>
    public double[] Shared(object key, Func<double[]> read)
    {
        if (shared.TryGetValue(key, out var known))
            return known;
        var numbers = read();
        if (seen.Add(key))
            return numbers;
        sharedNumbers += numbers.Length;
        Limits.Checked(sharedNumbers, Limits.Numbers, "numbers");
        return shared[key] = numbers;
    }

    public void Dispose() => datasets.Dispose();

    private static string KindOf(XElement item) => item.Word("ItemType", "Type");

    private static int[] Whole(double[] numbers) =>
        Array.ConvertAll(numbers, number =>
            double.IsInteger(number)
                ? Limits.Checked(number, Limits.Numbers, "entries along an axis")
                : throw new InvalidDataException($"it has {number} as a dimension or an index")
        );

    private static double[] ReadBinary(XElement item, int count)
    {
        var type = (item.Word("NumberType", "DataType"), item.Count("Precision", 4)) switch
        {
            ("" or "FLOAT", (4 or 8) and var size) => $"f{size}",
            ("INT", (1 or 2 or 4 or 8) and var size) => $"i{size}",
            ("UINT", (1 or 2 or 4 or 8) and var size) => $"u{size}",
            _ => throw new UnsupportedException("a binary array is of a type that is not read. Save it as Float."),
        };
        if (item.Word("Compression") is not ("" or "RAW"))
            throw new UnsupportedException("a binary array is compressed, which is not read. Save it raw, or as HDF5.");
        var file = XdmfLinks.FileNamed(item.OwnText(), item);
        using var stream = file.Open();
        var start = item.Attribute("Seek") is null ? 0 : item.Number("Seek");
        var length = Limits.Checked((double)count * RawNumbers.SizeOf(type), Limits.Bytes, "bytes");
        var bytes = file.Blamed(() => start >= 0 && start + length <= file.Length ? new byte[length] : throw Limits.Truncated());
        stream.Position = (long)start;
        stream.ReadExactly(bytes);
        return RawNumbers.Widen(bytes, type, bigEndian: item.Word("Endian") == "BIG");
    }

    private double[] ReadPlain(XElement item)
    {
        if (KindOf(item) is not ("" or "UNIFORM"))
            throw new UnsupportedException($"it has a DataItem of the type '{Table.Excerpt(KindOf(item))}'. Save plain arrays.");
        var count = CountOf(item);
        var numbers = item.Word("Format") switch
        {
            "" or "XML" => MeshXml.Numbers(item.OwnText()),
            "HDF" or "HDF5" or "H5" => ReadHdf5(item),
            "BINARY" => ReadBinary(item, count),
            var other => throw new UnsupportedException($"its format '{Table.Excerpt(other)}' is not read. Save it as HDF5."),
        };
        return numbers.Length == count
            ? numbers
            : throw new InvalidDataException($"a DataItem has {numbers.Length} numbers in place of {count}");
    }

    /// <summary>The text is a file and a path in it, with a colon between them. A drive's letter has one too.</summary>
    private double[] ReadHdf5(XElement item)
    {
        var address = item.OwnText().Trim();
        var colon = address.LastIndexOf(":/", StringComparison.Ordinal) is > 1 and var rooted ? rooted : address.LastIndexOf(':');
        return colon > 0
            ? datasets.Read(XdmfLinks.FileNamed(address[..colon], item), address[(colon + 1)..], DimensionsOf(item))
            : throw new InvalidDataException($"'{Table.Excerpt(address)}' does not name an array of an HDF5 file");
    }

    private (Hyperslab Slab, XElement Source) SlabOf(XElement item) =>
        links.Children(item, "DataItem") is [var selection, var source] && KindOf(source) != "HYPERSLAB"
            ? (new Hyperslab(Whole(ReadPlain(selection))), source)
            : throw new InvalidDataException("a HyperSlab is not a selection and an array");
}

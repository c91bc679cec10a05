using PureHDF;
using PureHDF.VOL.Native;

namespace LOpInf.Formats;

/// <summary>HDF5 files, and MATLAB's level 7.3, which is one with its axes reversed.</summary>
internal sealed class Hdf5(NativeFile root, long length, bool matlab)
{
    private int nodes;

    public static bool Recognises(ReadOnlySpan<byte> head)
    {
        ReadOnlySpan<byte> mark = [0x89, .. "HDF\r\n"u8];
        return head.IndexOf(mark) is 0 or 512 or 1024 or 2048;
    }

    public static IReadOnlyList<Table> Read(DataFile file) =>
        FileFormats.ThroughLibrary(() =>
        {
            var matlab = file.Stream.ReadByte() == 'M';
            file.Stream.Position = 0;
            using var root = H5File.Open(file.Stream, leaveOpen: true);
            return VariableTables.Of(file, new Hdf5(root, file.Stream.Length, matlab).NodeOf(root, 0), matlab);
        });

    private static string Attribute(IH5Object owner, string name) =>
        owner.AttributeExists(name) && owner.Attribute(name) is var attribute && IsText(attribute.Type)
            ? attribute.Read<string[]>().FirstOrDefault() ?? ""
            : "";

    private static bool IsText(IH5DataType type) =>
        type.Class == H5DataTypeClass.String
        || (type.Class == H5DataTypeClass.VariableLength && type.VariableLength.BaseType.Size == 1);

    private static double[] Numbers(IH5Dataset set)
    {
        double[] From<T>()
            where T : System.Numerics.INumberBase<T> => Array.ConvertAll(set.Read<T[]>(), double.CreateTruncating);
        return (
            set.Type.Class == H5DataTypeClass.FloatingPoint ? 'f'
            : set.Type.FixedPoint.IsSigned ? 'i'
            : 'u',
            set.Type.Size
        ) switch
        {
            ('f', 8) => set.Read<double[]>(),
            ('f', 4) => From<float>(),
            ('f', 2) => From<Half>(),
            ('i', 8) => From<long>(),
            ('i', 4) => From<int>(),
            ('i', 2) => From<short>(),
            ('i', 1) => From<sbyte>(),
            ('u', 8) => From<ulong>(),
            ('u', 4) => From<uint>(),
            ('u', 2) => From<ushort>(),
            ('u', 1) => From<byte>(),
            _ => throw new InvalidDataException($"'{set.Name}' has numbers of {set.Type.Size} bytes"),
        };
    }

    private Node NodeOf(IH5Object item, int depth)
    {
        Limits.Checked(depth, Limits.Nesting, "levels of nesting");
        Limits.Checked(++nodes, Limits.Variables, "variables");
        var kind = matlab && item is IH5Group or IH5Dataset ? Attribute(item, "MATLAB_class") : "";
        if (kind != "" && item.AttributeExists("MATLAB_sparse"))
            return new Node.Other("a sparse matrix");
        if (kind != "" && item.AttributeExists("MATLAB_object_decode"))
            return new Node.Other($"a MATLAB object, {Table.Excerpt(kind)}");
        if (kind == "logical" || (kind != "" && item.AttributeExists("MATLAB_empty")))
            return new Node.Other(kind == "logical" ? "logical values" : "empty");
        return item switch
        {
            IH5Group group => new Node.Fields([
                .. group
                    .Children()
                    .Where(child => !(matlab && child.Name.StartsWith('#')))
                    .Select(child => (child.Name, NodeOf(child, depth + 1))),
            ]),
            IH5Dataset set => NodeOf(set, kind, depth),
            _ => new Node.Other("a link or a type"),
        };
    }

    private Node NodeOf(IH5Dataset set, string kind, int depth)
    {
        int[] shape =
        [
            .. (matlab ? Enumerable.Reverse(set.Space.Dimensions) : set.Space.Dimensions).Select(axis =>
                Limits.Checked(axis, int.MaxValue, "entries along an axis")
            ),
        ];
        var count = shape.Aggregate(1.0, (product, axis) => product * axis);
        double[] Checked()
        {
            if (count * set.Type.Size > (double)Limits.Compression * length)
                throw new InvalidDataException($"'{set.Name}' claims more than the file can hold");
            Limits.Checked(count, Limits.Numbers, "numbers");
            return Numbers(set);
        }

        var few = count is > 0 and <= Limits.Variables && count * set.Type.Size <= length;
        return set.Type.Class switch
        {
            H5DataTypeClass.FixedPoint when kind == "char" => few
                ? Mat5.WordsOf(shape[0], [.. Checked().Select(code => (char)code)])
                : new Node.Words([]),
            H5DataTypeClass.FixedPoint or H5DataTypeClass.FloatingPoint => new Node.Real(
                shape,
                matlab,
                Checked,
                Attribute(set, "units") is [_, ..] unit ? unit : Attribute(set, "unit")
            ),
            H5DataTypeClass.Reference when matlab && few => new Node.Cells(
                shape[0],
                [.. set.Read<NativeObjectReference1[]>().Select(item => NodeOf(root.Get(item), depth + 1))]
            ),
            H5DataTypeClass.Compound => new Node.Other(
                set.Type.Compound.Members.Length == 2 ? "complex numbers" : "compound values"
            ),
            _ when IsText(set.Type) && few => new Node.Words(set.Read<string[]>()),
            _ => new Node.Other("no numbers"),
        };
    }
}

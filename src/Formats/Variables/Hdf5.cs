using LOpInf.Kernels;
using PureHDF;
using PureHDF.VOL.Native;

namespace LOpInf.Formats;

/// <summary>HDF5 files, and MATLAB's level 7.3, which is one with its axes reversed.</summary>
internal sealed class Hdf5(NativeFile root, long length, bool matlab)
{
    private static readonly string[] UnitAttributes = ["units", "unit", "Units", "Unit", "unit_string"];

    private int nodes;

    public static bool Recognises(ReadOnlySpan<byte> head)
    {
        ReadOnlySpan<byte> mark = [0x89, .. "HDF\r\n"u8];
        return head.IndexOf(mark) is 0 or 512 or 1024 or 2048;
    }

    /// <summary>Calls PureHDF, which makes its generic methods at run time.</summary>
    public static T ThroughLibrary<T>(Func<T> read) =>
        NativeBuild.IsThis ? throw new NotNativeException("PureHDF") : FileFormats.ThroughLibrary(read);

    public static IReadOnlyList<Table> Read(DataFile file) =>
        ThroughLibrary(() =>
        {
            var matlab = file.Stream.ReadByte() == 'M';
            file.Stream.Position = 0;
            using var root = H5File.Open(file.Stream, leaveOpen: true);
            return VariableTables.Of(file, new Hdf5(root, file.Stream.Length, matlab).NodeOf(root, 0, []), matlab);
        });

    private static string Attribute(IH5Object owner, string name) =>
        owner.AttributeExists(name) && owner.Attribute(name) is var attribute && IsText(attribute.Type)
            ? attribute.Read<string[]>().FirstOrDefault() ?? ""
            : "";

    private static string UnitOf(IH5Dataset set) =>
        UnitAttributes.Select(name => Attribute(set, name)).FirstOrDefault(unit => unit != "") ?? "";

    /// <summary>Its single numbers and words, and those of the inherited ones that it does not set anew.</summary>
    private static Setting[] WithAttributes(IH5Object owner, Setting[] inherited)
    {
        Setting? SettingOf(IH5Attribute attribute) =>
            attribute.Space.Type == H5DataspaceType.Null || attribute.Space.Dimensions.Any(axis => axis != 1) ? null
            : IsText(attribute.Type) ? new(attribute.Name, double.NaN, attribute.Read<string[]>()[0])
            : attribute.Type.Class is H5DataTypeClass.FixedPoint or H5DataTypeClass.FloatingPoint
                ? new(attribute.Name, NumberOf(attribute))
            : null;
        double NumberOf(IH5Attribute attribute) =>
            TypeOf(attribute.Type) switch
            {
                "f8" => attribute.Read<double[]>()[0],
                "f4" => attribute.Read<float[]>()[0],
                "i8" or "u8" => attribute.Read<long[]>()[0],
                "i4" or "u4" => attribute.Read<int[]>()[0],
                "u2" => attribute.Read<ushort[]>()[0],
                "i2" => attribute.Read<short[]>()[0],
                _ => double.NaN,
            };

        // An attribute that the library cannot read must not keep the data from being read.
        try
        {
            return [.. owner.Attributes().Select(SettingOf).OfType<Setting>().UnionBy(inherited, setting => setting.Name)];
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            return inherited;
        }
    }

    /// <summary>As NumPy names it.</summary>
    private static string TypeOf(IH5DataType type) =>
        (
            type.Class == H5DataTypeClass.FloatingPoint ? "f"
            : type.FixedPoint.IsSigned ? "i"
            : "u"
        ) + type.Size;

    private static bool IsText(IH5DataType type) =>
        type.Class == H5DataTypeClass.String
        || (type.Class == H5DataTypeClass.VariableLength && type.VariableLength.BaseType.Size == 1);

    /// <summary>The numbers of an array, once its size is known to fit its file and the limit.</summary>
    public static double[] Numbers(IH5Dataset set, long fileLength)
    {
        var count = set.Space.Dimensions.Aggregate(1.0, (product, axis) => product * axis);
        if (count * set.Type.Size > (double)Limits.Compression * fileLength)
            throw new InvalidDataException($"'{set.Name}' claims more than the file can hold");
        Limits.Checked(count, Limits.Numbers, "numbers");

        double[] From<T>()
            where T : System.Numerics.INumberBase<T> => Array.ConvertAll(set.Read<T[]>(), double.CreateTruncating);
        return TypeOf(set.Type) switch
        {
            "f8" => set.Read<double[]>(),
            "f4" => From<float>(),
            "f2" => From<Half>(),
            "i8" => From<long>(),
            "i4" => From<int>(),
            "i2" => From<short>(),
            "i1" => From<sbyte>(),
            "u8" => From<ulong>(),
            "u4" => From<uint>(),
            "u2" => From<ushort>(),
            "u1" => From<byte>(),
            _ => throw new InvalidDataException($"'{set.Name}' has numbers of {set.Type.Size} bytes"),
        };
    }

    /// <param name="inherited">The attributes of the groups that it is in.</param>
    private Node NodeOf(IH5Object item, int depth, Setting[] inherited)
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
        var attributes = !matlab && item is IH5Group or IH5Dataset ? WithAttributes(item, inherited) : [];
        return item switch
        {
            IH5Group group => new Node.Fields([
                .. group
                    .Children()
                    .Where(child => !(matlab && child.Name.StartsWith('#')))
                    .Select(child => (child.Name, NodeOf(child, depth + 1, attributes))),
            ]),
            IH5Dataset set => NodeOf(set, kind, depth, attributes),
            _ => new Node.Other("a link or a type"),
        };
    }

    private Node NodeOf(IH5Dataset set, string kind, int depth, Setting[] attributes)
    {
        int[] shape =
        [
            .. (matlab ? Enumerable.Reverse(set.Space.Dimensions) : set.Space.Dimensions).Select(axis =>
                Limits.Checked(axis, int.MaxValue, "entries along an axis")
            ),
        ];
        var count = shape.Aggregate(1.0, (product, axis) => product * axis);
        double[] Read() => Numbers(set, length);

        var few = count is > 0 and <= Limits.Variables && count * set.Type.Size <= length;
        return set.Type.Class switch
        {
            H5DataTypeClass.FixedPoint when kind == "char" => few
                ? MatText.Of(shape[0], Read())
                : new Node.Words([]),
            H5DataTypeClass.FixedPoint or H5DataTypeClass.FloatingPoint => new Node.Real(shape, matlab, Read, UnitOf(set))
            {
                Attributes = attributes,
                Integers =
                    set.Type is { Class: H5DataTypeClass.FixedPoint, Size: sizeof(long) } && shape.Count(axis => axis > 1) == 1
                        ? () => set.Read<long[]>()
                        : null,
            },
            H5DataTypeClass.Reference when matlab && few => new Node.Cells(
                shape[0],
                [.. set.Read<NativeObjectReference1[]>().Select(item => NodeOf(root.Get(item), depth + 1, []))]
            ),
            H5DataTypeClass.Compound => new Node.Other(
                set.Type.Compound.Members.Length == 2 ? "complex numbers" : "compound values"
            ),
            _ when IsText(set.Type) && few => new Node.Words(set.Read<string[]>()),
            _ => new Node.Other("no numbers"),
        };
    }
}

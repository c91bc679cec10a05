using System.Xml.Linq;

namespace LOpInf.Formats;

/// <summary>The nodes and the attributes of one XDMF grid.</summary>
internal sealed class XdmfGrid(XElement grid, XdmfLinks links, XdmfArrays arrays)
{
    private static readonly FieldFlaw Checkpoint = new(
        "a finite-element function, as write_checkpoint saves it",
        "Save it with XDMFFile.write, which gives the values at the nodes."
    );

    public MeshPiece Piece()
    {
        if (grid.Word("GridType") is not ("" or "UNIFORM"))
            throw Unsupported($"a grid of the type '{Table.Excerpt(grid.Value("GridType"))}'");
        var geometry = links.Only(grid, "Geometry");
        var items = links.Children(geometry, "DataItem");
        var axesPerItem = (geometry.Word("GeometryType", "Type"), items.Length) switch
        {
            ("" or "XYZ", 1) => 3,
            ("XY", 1) => 2,
            ("X", 1) or ("X_Y", 2) or ("X_Y_Z", 3) => 1,
            var (other, count) => throw Unsupported($"a geometry of the type '{Table.Excerpt(other)}' with {count} array(s)"),
        };
        var nodes = Limits.Checked(arrays.CountOf(items[0]) / axesPerItem, Limits.Channels, "nodes");
        if (nodes == 0)
            return new MeshPiece(() => [], []);
        if (items.Any(item => ComponentsOf(item, nodes) != axesPerItem))
            throw new InvalidDataException("the dimensions of a geometry do not fit its type");
        MeshField[] fields = [.. links.Children(grid, "Attribute").Select(attribute => FieldOf(attribute, nodes))];
        return new MeshPiece(() => arrays.Shared(geometry, () => Places(items, nodes, axesPerItem)), fields);
    }

    private static UnsupportedException Unsupported(string what) =>
        new($"it has {what}, which is not read. Save the series as unstructured grids.");

    private MeshField FieldOf(XElement attribute, int nodes)
    {
        var name = attribute.Value("Name");
        if (attribute.Word("ItemType") == "FINITEELEMENTFUNCTION")
            return MeshField.Unusable(name, Checkpoint);
        if (attribute.Word("Center") is not ("" or "NODE"))
            return MeshField.Unusable(name, FieldFlaw.NotAtNodes);
        if (links.Children(attribute, "DataItem") is not [var item] || !XdmfArrays.IsStored(item))
            return MeshField.Unusable(name, new("computed from other arrays", "Save it as one array."));
        return ComponentsOf(item, nodes) is { } components
            ? new MeshField(name, components, () => arrays.Read(item))
            : throw new InvalidDataException($"the dimensions of its '{Table.Excerpt(name)}' do not fit its {nodes} nodes");
    }

    /// <summary>Null unless the array is flat or has the nodes on its first axes, as in 4 × 3 but not in 3 × 4.</summary>
    private int? ComponentsOf(XElement item, int nodes)
    {
        var count = arrays.CountOf(item);
        int[] axes = [.. arrays.DimensionsOf(item).Where(axis => axis != 1)];
        var leading = Enumerable.Range(0, axes.Length + 1).Select(rank => axes[..rank].Aggregate(1L, (all, axis) => all * axis));
        return count % nodes == 0 && (axes.Length == 1 || leading.Contains(nodes)) ? count / nodes : null;
    }

    private double[] Places(XElement[] items, int nodes, int axesPerItem)
    {
        var coordinates = Array.ConvertAll(items, arrays.Read);
        if (axesPerItem == MeshPiece.Axes)
            return coordinates[0];
        var places = new double[MeshPiece.Axes * nodes];
        foreach (var (item, numbers) in coordinates.Index())
        {
            for (var k = 0; k < numbers.Length; k++)
                places[k / axesPerItem * MeshPiece.Axes + item + k % axesPerItem] = numbers[k];
        }
        return places;
    }
}

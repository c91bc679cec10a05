using System.Xml.Linq;

namespace LOpInf.Formats;

/// <summary>The mesh of one time: a .vtu or .vtp file, or a .pvtu or .pvtp file that lists one for each process.</summary>
internal sealed class VtkGrid(LinkedFile file)
{
    private const string GhostArray = "vtkGhostType";

    private readonly VtkDocument document = VtkDocument.Of(file);

    private string Type => document.Root.Value("type");

    private IEnumerable<XElement> PieceElements => document.Root.Elements(Type).Elements("Piece");

    public static MeshPiece[] Pieces(LinkedFile file)
    {
        var grid = new VtkGrid(file);
        if (grid.Type is not ("PUnstructuredGrid" or "PPolyData"))
            return grid.OwnPieces();
        var sources = grid.PieceElements.Select(piece => LinkedFile.Named(piece.Value("Source"), file.Path)).Distinct();
        return [.. sources.SelectMany(source => new VtkGrid(source).OwnPieces())];
    }

    private static bool IsBookkeeping(XElement array) => array.Value("Name").StartsWith("vtk", StringComparison.Ordinal);

    private MeshPiece[] OwnPieces()
    {
        if (Type is not ("UnstructuredGrid" or "PolyData"))
        {
            throw new UnsupportedException(
                $"{Table.Printable(file.Path)} is of the type '{Table.Excerpt(Type)}', which is not read. "
                    + "Save the series as unstructured grids (.vtu)."
            );
        }
        return file.Blamed(() => PieceElements.Where(piece => piece.Count("NumberOfPoints") > 0).Select(PieceOf).ToArray());
    }

    private MeshPiece PieceOf(XElement piece)
    {
        var nodes = Limits.Checked(piece.Count("NumberOfPoints"), Limits.Channels, "nodes");
        Func<double[]> Reader(XElement array, int components) =>
            () => file.Blamed(() => document.Numbers(array, nodes * components));

        MeshField FieldOf(XElement array)
        {
            var components = array.Count("NumberOfComponents", 1);
            return new MeshField(array.Value("Name"), components, Reader(array, components));
        }

        var places = piece.Element("Points")?.Element("DataArray") ?? throw new InvalidDataException("a piece has no points");
        var atNodes = piece.Elements("PointData").Elements("DataArray").ToList();
        var inCells = piece.Elements("CellData").Elements("DataArray").Where(array => !IsBookkeeping(array));
        var ghosts = atNodes.Find(array => array.Value("Name") == GhostArray);
        MeshField[] fields =
        [
            .. atNodes.Where(array => !IsBookkeeping(array)).Select(FieldOf),
            .. inCells.Select(array => MeshField.Unusable(array.Value("Name"), FieldFlaw.NotAtNodes)),
        ];
        if (atNodes.Exists(array => array.Attribute("TimeStep") is not null))
            throw new UnsupportedException($"{Table.Printable(file.Path)} holds several times. Save a file for each.");
        return new MeshPiece(Reader(places, MeshPiece.Axes), fields, ghosts is null ? null : Reader(ghosts, 1));
    }
}

using System.Xml.Linq;

namespace LOpInf.Formats;

/// <summary>ParaView's .pvd file, which lists a file for each time and part.</summary>
internal static class VtkCollection
{
    private static ReadOnlySpan<byte> LegacyMark => "# vtk DataFile"u8;

    public static bool Recognises(ReadOnlySpan<byte> head) => MeshXml.HasRoot(head, "<VTKFile"u8) || head.StartsWith(LegacyMark);

    public static IReadOnlyList<Table> Read(DataFile file) => UnsupportedException.Refused(file, ReadSeries);

    private static IReadOnlyList<Table> ReadSeries(DataFile file)
    {
        var bytes = file.ReadAll();
        if (bytes.AsSpan().StartsWith(LegacyMark))
            throw file.Refusal("it is a legacy VTK file, which is not read. Have ParaView save all time steps as a .pvd file.");
        var root = new VtkDocument(bytes).Root;
        if (root.Value("type") != "Collection")
        {
            throw file.Refusal(
                "it holds a mesh at one time. Name the .pvd file that lists all times, or have ParaView save the series as one."
            );
        }

        XElement[] entries = [.. root.Elements("Collection").Elements()];
        if (entries.Any(entry => entry.Name != "DataSet"))
            throw new InvalidDataException("its Collection has an entry that is no DataSet");
        if (entries.All(entry => entry.Attribute("timestep") is null))
            throw file.NoHistory("meshes without times");
        return MeshSeries.Tables(file, Array.ConvertAll(entries, entry => SnapshotOf(entry, file.Path)));
    }

    private static Snapshot SnapshotOf(XElement entry, string path) =>
        new(
            entry.Number("timestep"),
            $"{entry.Value("group")}/{entry.Value("part")}/{entry.Value("name")}",
            () => VtkGrid.Pieces(LinkedFile.Named(entry.Value("file"), path))
        );
}

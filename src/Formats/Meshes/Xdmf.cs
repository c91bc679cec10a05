using System.Xml.Linq;

namespace LOpInf.Formats;

/// <summary>XDMF 2 and 3: a tree of grids in XML, whose arrays stand there or in other files.</summary>
internal sealed class Xdmf(XdmfLinks links, XdmfArrays arrays)
{
    private readonly List<Snapshot> snapshots = [];

    public static bool Recognises(ReadOnlySpan<byte> head) => MeshXml.HasRoot(head, "<Xdmf"u8);

    public static IReadOnlyList<Table> Read(DataFile file) => UnsupportedException.Refused(file, ReadSeries);

    private static IReadOnlyList<Table> ReadSeries(DataFile file)
    {
        var links = new XdmfLinks(file.Path, file.ReadAll());
        using var arrays = new XdmfArrays(links);
        var series = new Xdmf(links, arrays);
        foreach (var (place, domain) in links.Children(links.Root, "Domain").Index())
            series.AddMembers(domain, null, $"{place}", 0);
        return MeshSeries.Tables(file, series.snapshots);
    }

    /// <param name="time">That of the collection, if it has one.</param>
    private void AddMembers(XElement collection, double? time, string part, int depth)
    {
        Limits.Checked(depth, Limits.Nesting, "levels of nesting");
        var members = links.Children(collection, "Grid");
        var isTemporal = collection.Word("CollectionType") == "TEMPORAL";
        var listed = isTemporal ? ListedTimes(collection, members.Length) : null;
        foreach (var (place, grid) in members.Index())
        {
            var own = TimeOf(grid) ?? listed?[place] ?? time;
            var ownPart = isTemporal ? part : $"{part}/{place}";
            if (grid.Word("GridType") is "COLLECTION" or "TREE")
                AddMembers(grid, own, ownPart, depth + 1);
            else if (own is not null)
                snapshots.Add(new Snapshot(own.Value, ownPart, () => [new XdmfGrid(grid, links, arrays).Piece()]));
            else if (isTemporal)
                throw new UnsupportedException($"grid {place + 1} of its series has no time. Save it with a Time for each.");
        }
    }

    private double? TimeOf(XElement grid) =>
        links.Children(grid, "Time") is [var time, ..] && time.Word("TimeType", "Type") is "" or "SINGLE"
            ? time.Number("Value")
            : null;

    /// <summary>The times that a collection gives for all its members, as a list or as a start, a step and a count.</summary>
    private double[]? ListedTimes(XElement collection, int members)
    {
        if (links.Children(collection, "Time") is not [var time, ..])
            return null;
        var kind = time.Word("TimeType", "Type");
        if (kind is not ("LIST" or "HYPERSLAB"))
            return null;
        return (kind, arrays.Read(links.Only(time, "DataItem"))) switch
        {
            ("LIST", var times) when times.Length == members => times,
            ("HYPERSLAB", [var start, var step, var count]) when count >= members =>
                [.. Enumerable.Range(0, members).Select(k => start + k * step)],
            _ => throw new InvalidDataException($"its list of times does not fit its {members} grids"),
        };
    }
}

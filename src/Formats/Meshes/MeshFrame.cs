using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>One field on one piece of the mesh at one time.</summary>
/// <param name="Ghosts">Not zero for a node that is a copy of another piece's. Null where there are none.</param>
internal sealed record MeshFrame(double[] Places, double[]? Ghosts, int Components, double[] Values)
{
    // Of the largest coordinate. The same mesh may be printed with six digits, or stored in single precision.
    private const double PlaceTolerance = 1e-5;

    public int Nodes => Places.Length / MeshPiece.Axes;

    public static IEnumerable<MeshFrame> Of(Snapshot snapshot, string name)
    {
        foreach (var piece in snapshot.Open())
        {
            if (Array.Find(piece.Fields, field => field.Name == name && field.Flaw is null) is { } field)
                yield return new MeshFrame(piece.Places(), piece.Ghosts?.Invoke(), field.Components, field.Read());
        }
    }

    public bool HasMeshOf(MeshFrame first)
    {
        if (Nodes != first.Nodes || !Ghosts.AsSpan().SequenceEqual(first.Ghosts))
            return false;
        if (Places == first.Places || Places.AsSpan().SequenceEqual(first.Places))
            return true;
        var tolerance = PlaceTolerance * first.Places.Max(Math.Abs);
        return Places.Zip(first.Places).All(pair => Math.Abs(pair.First - pair.Second) <= tolerance);
    }

    /// <summary>Named as 7.x, or for a scalar called w as 7.w.</summary>
    /// <param name="firstNumber">That of this piece's first node.</param>
    public IEnumerable<Channel> Channels(int firstNumber, MeshField field)
    {
        string[] endings = Components == 1 ? [field.Name] : ["x", "y", "z"];
        var quantity = FieldChoice.QuantityOf(field);
        foreach (var node in Enumerable.Range(0, Nodes).Where(IsOwn))
        {
            var place = Places.AsSpan(MeshPiece.Axes * node, MeshPiece.Axes).ToArray();
            if (!place.All(double.IsFinite))
                throw new InvalidDataException($"the place of its node {firstNumber + node} is not a number");
            for (var component = 0; component < Components; component++)
                yield return new Channel($"{firstNumber + node}.{endings[component]}", "", place, quantity);
        }
    }

    /// <summary>Copies the values of the <see cref="Channels"/>, and says how many they are.</summary>
    public int CopyTo(Span<double> row)
    {
        if (Ghosts is null)
        {
            Values.CopyTo(row);
            return Values.Length;
        }
        var filled = 0;
        foreach (var node in Enumerable.Range(0, Nodes).Where(IsOwn))
        {
            Values.AsSpan(node * Components, Components).CopyTo(row[filled..]);
            filled += Components;
        }
        return filled;
    }

    private bool IsOwn(int node) => Ghosts is null || Ghosts[node] == 0;
}

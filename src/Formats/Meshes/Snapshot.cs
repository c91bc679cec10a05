namespace LOpInf.Formats;

/// <summary>What a series has for one part of the structure at one time. It is read only when it is opened.</summary>
/// <param name="Part">Tells the bodies or partitions of one time apart.</param>
internal sealed record Snapshot(double Time, string Part, Func<MeshPiece[]> Open);

/// <summary>Some nodes, and the fields that are stored with them.</summary>
/// <param name="Places">Gives x, y and z, node after node.</param>
/// <param name="Ghosts">Gives a number for each node, which is not zero where the node belongs to another piece.</param>
internal sealed record MeshPiece(Func<double[]> Places, MeshField[] Fields, Func<double[]>? Ghosts = null)
{
    public const int Axes = 3;
}

/// <param name="Read">Gives the components, node after node.</param>
internal sealed record MeshField(string Name, int Components, Func<double[]> Read)
{
    /// <summary>Why it cannot be the data, or null where it can.</summary>
    public FieldFlaw? Flaw { get; private init; } =
        Components is >= 1 and <= MeshPiece.Axes
            ? null
            : new($"an array of {Components} components", "Save a scalar or a vector at the nodes.");

    public static MeshField Unusable(string name, FieldFlaw flaw) => new(name, 0, () => []) { Flaw = flaw };
}

/// <param name="What">What the field is.</param>
internal sealed record FieldFlaw(string What, string Remedy)
{
    public static FieldFlaw NotAtNodes { get; } = new("not given at the nodes", "Save the motion as point data.");
}

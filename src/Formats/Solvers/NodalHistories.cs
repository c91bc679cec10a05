using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>Collects a solver's vectors at nodes, time after time, for each kind of result.</summary>
internal sealed class NodalHistories
{
    private readonly OrderedDictionary<string, List<Frame>> results = [];

    public Dictionary<long, double[]> Places { get; } = [];

    public bool IsEmpty => results.Count == 0;

    /// <summary>The vectors of one result at one time. Several sets of nodes may add to them.</summary>
    public OrderedDictionary<long, (double X, double Y, double Z)> At(string result, double time)
    {
        if (!results.TryGetValue(result, out var frames))
            results[result] = frames = [];
        if (frames.Count == 0 || frames[^1].Time != time)
            frames.Add(new(time, []));
        return frames[^1].Vectors;
    }

    /// <param name="usual">The result to take unless --var names another.</param>
    public IReadOnlyList<Table> Tables(DataFile file, string usual)
    {
        var (name, frames) = results.GetAt(
            Selection.Variable(
                file,
                [
                    .. results.Select(result =>
                        (result.Key, $"{result.Value.Count} times of {result.Value[0].Vectors.Count} nodes")
                    ),
                ],
                usual
            )
        );
        var nodes = frames[0].Vectors.Keys;
        if (
            nodes.Count == 0
            || frames.Find(frame => frame.Vectors.Count != nodes.Count || !nodes.All(frame.Vectors.ContainsKey)) is not null
        )
        {
            var odd = frames.Find(frame => frame.Vectors.Count == 0 || !frame.Vectors.Keys.Order().SequenceEqual(nodes.Order()))!;
            throw new InvalidDataException($"it is truncated, or its {name} at t = {odd.Time} are of other nodes than at first");
        }

        var quantity = name is "VELO" or "velocities" ? Quantity.Velocity : Quantity.Displacement;
        Channel[] channels =
        [
            .. nodes.SelectMany(node =>
                "xyz".Select(axis => new Channel($"{node}.{axis}", "", Places.GetValueOrDefault(node), quantity))
            ),
        ];
        double[] values =
        [
            .. frames
                .SelectMany(frame => nodes.Select(node => frame.Vectors[node]))
                .SelectMany(vector => new[] { vector.X, vector.Y, vector.Z }),
        ];
        return
        [
            new Table(file.Path, channels, new Sheet(values, channels.Length))
            {
                Clock = new([.. frames.Select(frame => frame.Time)], "time", "s"),
            },
        ];
    }

    private sealed record Frame(double Time, OrderedDictionary<long, (double X, double Y, double Z)> Vectors);
}

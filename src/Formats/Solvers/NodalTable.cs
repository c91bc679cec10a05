using LOpInf.Mechanics;
using NodalVectors = System.Collections.Generic.OrderedDictionary<long, (double X, double Y, double Z)>;

namespace LOpInf.Formats;

/// <summary>Makes a table of a solver's vectors at nodes, with three channels for each node.</summary>
internal static class NodalTable
{
    /// <param name="frames">The vectors at each of the times.</param>
    public static Table Of(string source, string result, double[] times, NodalVectors[] frames, Dictionary<long, double[]> places)
    {
        var nodes = frames[0].Keys;
        var odd = Array.FindIndex(frames, frame =>
            frame.Count == 0 || frame.Count != nodes.Count || !nodes.All(frame.ContainsKey)
        );
        if (odd >= 0)
            throw new InvalidDataException(
                $"it is truncated, or its {result} at t = {times[odd]} are of other nodes than at first"
            );

        var quantity = result is "VELO" or "velocities" ? Quantity.Velocity : Quantity.Displacement;
        Channel[] channels =
        [
            .. nodes.SelectMany(node =>
                "xyz".Select(axis => new Channel($"{node}.{axis}", "", places.GetValueOrDefault(node), quantity))
            ),
        ];
        double[] values =
        [
            .. frames
                .SelectMany(frame => nodes.Select(node => frame[node]))
                .SelectMany(vector => new[] { vector.X, vector.Y, vector.Z }),
        ];
        return new(source, channels, new Sheet(values, channels.Length)) { Clock = new(times, "time", "s") };
    }
}

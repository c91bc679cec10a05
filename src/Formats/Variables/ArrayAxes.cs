using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>Cuts an array of any number of axes into records of samples × channels, as --axes says.</summary>
internal static class ArrayAxes
{
    private const string Time = "time";
    private const string Channels = "channels";
    private const string Records = "records";

    public static void Check(IReadOnlyList<string> axes)
    {
        var isKnown = axes.All(axis =>
            RoleOf(axis) is Time or Channels or Records || (int.TryParse(axis, out var entry) && entry > 0)
        );
        if (!isKnown || axes.Count(axis => RoleOf(axis) == Time) != 1)
        {
            throw new InputException(
                $"--axes is {string.Join(',', axes)}, but must have a word for each axis: time for one, and for each other "
                    + "channels, records, or the number of the one entry to take."
            );
        }
    }

    /// <summary>Says which axes an array has, and how to choose.</summary>
    public static string Question(FileVariable variable)
    {
        var axes = ((Node.Real)variable.Records[0]).Axes;
        var time = Array.IndexOf(axes, axes.Max());
        var channels = time == 0 ? 1 : 0;
        var example = axes.Select(
            (_, axis) =>
                axis == time ? Time
                : axis == channels ? Channels
                : Records
        );
        var name = variable.Path == "" ? "the array" : $"'{variable.Path}'";
        return $"{name} has {axes.Length} axes, {string.Join(" x ", axes)}. "
            + $"Say what each is, as in --axes {string.Join(',', example)}. A number in place of a word takes that one entry.";
    }

    /// <summary>A variable with another number of axes stays as it is. Axes of length one may be named or not.</summary>
    public static FileVariable Applied(IReadOnlyList<string> axes, FileVariable variable, DataFile file)
    {
        int[]? ShapeOf(Node node) =>
            node is Node.Real { Axes: [_, _, ..] } real
                ? new[] { real.Axes, real.Shape }.FirstOrDefault(shape => shape.Length == axes.Count)
                : null;
        return variable.Records.All(record => ShapeOf(record) is not null)
            ? new(variable.Path, [.. variable.Records.SelectMany(record => Cut((Node.Real)record, ShapeOf(record)!, axes, file))])
            : variable;
    }

    private static string RoleOf(string axis) =>
        axis.ToLowerInvariant() switch
        {
            "channel" => Channels,
            "record" => Records,
            var word => word,
        };

    private static IEnumerable<Node> Cut(Node.Real real, int[] shape, IReadOnlyList<string> axes, DataFile file)
    {
        int[] Having(string role) => [.. Enumerable.Range(0, axes.Count).Where(axis => RoleOf(axes[axis]) == role)];
        double Count(string role) => Having(role).Aggregate(1.0, (product, axis) => product * shape[axis]);
        var samples = shape[Having(Time)[0]];
        var width = Limits.Checked(Count(Channels), Limits.Channels, "channels");
        var records = Limits.Checked(Count(Records), Limits.Variables, "records");

        double[] Read(int record)
        {
            var array = real.Array.Value with { Shape = shape };

            // Of several axes with one role, the last runs fastest.
            long OffsetOf(string role, int index)
            {
                var offset = 0L;
                foreach (var axis in Enumerable.Reverse(Having(role)))
                {
                    offset += index % shape[axis] * array.Stride(axis);
                    index /= shape[axis];
                }
                return offset;
            }

            var first = OffsetOf(Records, record) + axes.Index().Sum(axis => EntryOf(axis.Index) * array.Stride(axis.Index));
            long[] channels = [.. Enumerable.Range(0, width).Select(channel => OffsetOf(Channels, channel))];
            var stride = array.Stride(Having(Time)[0]);
            var values = new double[Limits.Checked((double)samples * width, Limits.Numbers, "numbers")];
            for (var cell = 0; cell < values.Length; cell++)
                values[cell] = array.Numbers.At(first + cell / width * stride + channels[cell % width]);
            return values;
        }

        int EntryOf(int axis) =>
            !int.TryParse(axes[axis], out var entry) ? 0
            : entry <= shape[axis] ? entry - 1
            : throw file.Refusal(
                $"--axes takes entry {entry} of axis {axis + 1}, but the array is {string.Join(" x ", shape)}. Take a lower one."
            );

        return Enumerable
            .Range(0, records)
            .Select(record => new Node.Real([samples, width], false, () => Read(record), real.Unit)
            {
                Attributes = real.Attributes,
                HasSamplesInRows = true,
            });
    }
}

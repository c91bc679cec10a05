using LOpInf.Mechanics;

namespace LOpInf.Reports;

/// <summary>The whole structure at one time, where the places of the channels are known.</summary>
internal static class FieldCharts
{
    // A larger map would make the page slow to open.
    private const int MaxCells = 10_000;

    /// <summary>
    /// Channels on a plane grid give a map for each series. Others are drawn along the structure's longest axis.
    /// </summary>
    public static IEnumerable<Chart> At(IReadOnlyList<Series> all, double time)
    {
        var data = all[0].Record;
        var channels = data.Channels;
        if (channels.Any(channel => channel.Place is null))
            return [];

        var sample = Math.Max(0, data.SamplesUntil(time) - 1);
        var when = $"at t = {data.Times[sample]:G5}";
        Field[] fields = [.. all.Select(series => new Field(series, Operators.flat(series.Record.Slice(sample, 1).Values)))];
        double[] Coordinates(int axis) => [.. channels.Select(channel => channel.Place[axis]).Distinct().Order()];
        double[][] axes = [.. Enumerable.Range(0, channels[0].Place.Length).Select(Coordinates)];

        return axes is [var x, var y] && x.Length * y.Length == channels.Length && channels.Length <= MaxCells
            ? Maps(channels, fields, x, y, when)
            : [Profile(channels, fields, axes, when)];
    }

    /// <summary>x, y or z for a channel such as 7.z, and otherwise empty.</summary>
    public static string DirectionOf(Channel channel) =>
        Path.GetExtension(channel.Name) is ".x" or ".y" or ".z" ? channel.Name[^1..] : "";

    private static string MotionLabel(Channel[] channels) => new Channel("Motion", channels[0].Unit).Label;

    private static IEnumerable<Chart> Maps(Channel[] channels, Field[] fields, double[] x, double[] y, string when)
    {
        static string[] Labels(double[] axis) => [.. axis.Select(place => $"{place:G3}")];

        var channelAt = Enumerable.Range(0, channels.Length).ToDictionary(i => (channels[i].Place[0], channels[i].Place[1]));
        var peak = fields[0].Values.Max(Math.Abs);
        foreach (var (series, values) in fields)
        {
            double[][] cells = [.. y.Select(row => x.Select(column => values[channelAt[(column, row)]]).ToArray())];
            yield return new Chart($"{series.Name} {when}", "x", "y")
            {
                HalfWidth = true,
                HeatMap = new(Labels(x), Labels(y), cells, MotionLabel(channels), -peak, peak, AreErrors: false),
            };
        }
    }

    private static Chart Profile(Channel[] channels, Field[] fields, double[][] axes, string when)
    {
        var longest = axes.Index().MaxBy(axis => axis.Item[^1] - axis.Item[0]).Index;

        // Of the directions at a node, the one that moves most is shown.
        var direction = Enumerable
            .Range(0, channels.Length)
            .GroupBy(i => DirectionOf(channels[i]))
            .MaxBy(same => same.Sum(i => Math.Abs(fields[0].Values[i])))!;
        int[] shown = [.. direction.OrderBy(i => channels[i].Place[longest])];
        double[] positions = [.. shown.Select(i => channels[i].Place[longest])];

        // Off a line, several nodes share a position, and a line through them would zigzag.
        var modelStroke = axes.Length == 1 ? Stroke.Wide : Stroke.Markers;
        Curve CurveOf(Field field, int place) =>
            new(
                field.Series.Name,
                field.Series.Colour,
                place == 0 ? Stroke.OpenMarkers : modelStroke,
                positions,
                [.. shown.Select(i => field.Values[i])]
            );

        return new(
            $"The structure {when}{(direction.Key == "" ? "" : $", in {direction.Key}")}",
            axes.Length == 1 ? "Position" : $"Position in {"xyz"[longest]}",
            MotionLabel(channels),
            [.. fields.Select(CurveOf)]
        )
        {
            HalfWidth = true,
        };
    }

    /// <summary>Every channel of a series at one time.</summary>
    private sealed record Field(Series Series, double[] Values);
}

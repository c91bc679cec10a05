using LOpInf.Mechanics;

namespace LOpInf.Client;

/// <summary>The whole structure at one time, where the places of the channels are known.</summary>
internal static class FieldCharts
{
    private const int MostCells = 10_000;

    /// <summary>Channels on a plane grid give a map for each account. Others are drawn along the structure's longest axis.</summary>
    public static IEnumerable<Chart> At(IReadOnlyList<Account> accounts, double time)
    {
        var (data, sample) = (accounts[0].Record, Math.Max(0, accounts[0].Record.SamplesUntil(time) - 1));
        if (data.Channels.Any(channel => channel.Place is null))
            return [];
        var (title, label) = ($"at t = {data.Times[sample]:G5}", new Channel("Motion", data.Channels[0].Unit).Label);
        double[][] fields = [.. accounts.Select(account => Operators.flat(account.Record.Slice(sample, 1).Values))];
        double[][] axes =
        [
            .. data.Channels[0]
                .Place.Select((_, axis) => data.Channels.Select(channel => channel.Place[axis]).Distinct().Order().ToArray()),
        ];

        if (axes is [var x, var y] && x.Length * y.Length == data.Channels.Length && data.Channels.Length <= MostCells)
        {
            var (places, peak) = (
                data.Channels.Index()
                    .ToDictionary(channel => (channel.Item.Place[0], channel.Item.Place[1]), channel => channel.Index),
                fields[0].Max(Math.Abs)
            );
            string[] Labels(double[] axis) => [.. axis.Select(place => $"{place:G3}")];
            return accounts.Zip(fields, (account, field) =>
                new Chart($"{account.Name} {title}", "x", "y")
                {
                    Half = true,
                    Heat = new(
                        Labels(x),
                        Labels(y),
                        [.. y.Select(row => x.Select(column => field[places[(column, row)]]).ToArray())],
                        label,
                        -peak,
                        peak,
                        false
                    ),
                }
            );
        }

        // Of the directions at a node, the one that moves most is shown.
        var along = axes.Index().MaxBy(axis => axis.Item[^1] - axis.Item[0]).Index;
        var direction = data
            .Channels.Index()
            .GroupBy(channel => Path.GetExtension(channel.Item.Name) is ".x" or ".y" or ".z" ? channel.Item.Name[^1..] : "")
            .MaxBy(same => same.Sum(channel => Math.Abs(fields[0][channel.Index])))!;
        var order = direction.OrderBy(channel => channel.Item.Place[along]).ToArray();
        return
        [
            new(
                $"The structure {title}{(direction.Key == "" ? "" : $", in {direction.Key}")}",
                axes.Length == 1 ? "Position" : $"Position in {"xyz"[along]}",
                label,
                [
                    .. accounts.Select(
                        (account, k) =>
                            new Curve(
                                account.Name,
                                account.Colour,
                                k == 0 ? Stroke.OpenMarkers
                                    : axes.Length == 1 ? Stroke.Wide
                                    : Stroke.Markers,
                                [.. order.Select(channel => channel.Item.Place[along])],
                                [.. order.Select(channel => fields[k][channel.Index])]
                            )
                    ),
                ]
            )
            {
                Half = true,
            },
        ];
    }
}

using LOpInf.Mechanics;

namespace LOpInf.Learning;

/// <summary>Keeps channels in a small unit from being ignored beside those in a large one.</summary>
internal static class ChannelWeights
{
    // A channel that is smaller than this, relative to the largest, holds only rounding error.
    private const double RoundingLevel = 1e-12;

    /// <summary>The places of the channels of each quantity.</summary>
    public static int[][] ByQuantity(Channel[] channels) =>
        [.. channels.Index().GroupBy(channel => channel.Item.Quantity, channel => channel.Index).Select(Enumerable.ToArray)];

    /// <summary>Sizes of different quantities cannot be compared, so the largest channel of each gets the same size.</summary>
    /// <param name="sizes">The RMS motion of each channel.</param>
    /// <param name="noise">The variance of each channel's noise.</param>
    public static double[] Of(Channel[] channels, double[] sizes, double[] noise, ChannelWeightSettings settings)
    {
        var weights = new double[channels.Length];
        var groups = ByQuantity(channels);

        // The lowest derivative that moves keeps its unit, which the model's coordinates then have too.
        bool Moves(double size) => size > RoundingLevel * sizes.Max();
        var byOrder = groups.OrderBy(group => channels[group[0]].Quantity);
        var reference = byOrder.Select(group => group.Max(i => sizes[i])).FirstOrDefault(Moves);
        foreach (var group in groups)
        {
            T[] Own<T>(T[] all) => [.. group.Select(i => all[i])];
            var largest = Own(sizes).Max();
            var ofQuantity = Moves(largest) ? reference / largest : 1;
            foreach (var (i, weight) in group.Zip(OfOneQuantity(Own(channels), Own(sizes), Own(noise), settings)))
                weights[i] = ofQuantity * weight;
        }
        return weights;
    }

    private static double[] OfOneQuantity(Channel[] channels, double[] sizes, double[] noise, ChannelWeightSettings settings)
    {
        var largest = sizes.Max();
        var weights = new double[channels.Length];
        foreach (var group in ByUnit(channels, sizes, settings))
        {
            var size = group.Max(i => sizes[i]);
            var wanted = settings.RaisedSize * largest / size;
            var allowed = settings.MaxRaisedNoise * largest / Math.Sqrt(group.Max(i => noise[i]));
            var isSmall = size < settings.SmallSize * largest && size > RoundingLevel * largest;
            foreach (var i in group)
                weights[i] = isSmall ? Math.Max(1, Math.Min(wanted, allowed)) : 1;
        }
        return weights;
    }

    /// <summary>
    /// The places of the channels of each unit. Among a few that name none, another unit shows as a jump in their sizes, where
    /// sizes in one unit fall off by degrees.
    /// </summary>
    private static IEnumerable<List<int>> ByUnit(Channel[] channels, double[] sizes, ChannelWeightSettings settings)
    {
        foreach (var unit in Enumerable.Range(0, channels.Length).GroupBy(i => channels[i].Unit))
        {
            var mayDiffer = string.IsNullOrEmpty(unit.Key) && channels.Length <= settings.MaxSeparateChannels;
            List<int> group = [];
            foreach (var i in unit.OrderByDescending(i => sizes[i]))
            {
                if (mayDiffer && group is [.., var larger] && sizes[i] < settings.SmallSize * sizes[larger])
                {
                    yield return group;
                    group = [];
                }
                group.Add(i);
            }
            yield return group;
        }
    }
}

using LOpInf.Mechanics;

namespace LOpInf.Learning;

/// <summary>Keeps channels in a small unit from being ignored beside those in a large one.</summary>
internal static class ChannelWeights
{
    // A channel that is smaller than this, relative to the largest, holds only rounding error.
    private const double RoundingLevel = 1e-12;

    /// <param name="sizes">The RMS motion of each channel.</param>
    /// <param name="noise">The variance of each channel's noise.</param>
    public static double[] Of(Channel[] channels, double[] sizes, double[] noise, ChannelWeightSettings settings)
    {
        var largest = sizes.Max();
        double Weight(double size, double variance)
        {
            if (size >= settings.SmallSize * largest || size < RoundingLevel * largest)
                return 1;
            var wanted = settings.RaisedSize * largest / size;
            var allowed = settings.MaxRaisedNoise * largest / Math.Sqrt(variance);
            return Math.Max(1, Math.Min(wanted, allowed));
        }

        return channels.Length <= settings.MaxSeparateChannels
            ? [.. sizes.Zip(noise, Weight)]
            : [.. LargestOfSameUnit(channels, sizes).Zip(LargestOfSameUnit(channels, noise), Weight)];
    }

    private static IEnumerable<double> LargestOfSameUnit(Channel[] channels, double[] values)
    {
        var byUnit = channels
            .Zip(values)
            .GroupBy(pair => pair.First.Unit)
            .ToDictionary(unit => unit.Key, unit => unit.Max(pair => pair.Second));
        return channels.Select(channel => byUnit[channel.Unit]);
    }
}

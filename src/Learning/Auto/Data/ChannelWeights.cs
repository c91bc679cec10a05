using LOpInf.Mechanics;

namespace LOpInf.Learning;

/// <summary>Keeps channels in a small unit from being ignored beside those in a large one.</summary>
internal static class ChannelWeights
{
    // Among many channels, a small one is more likely near a support. Among a few, each was placed on purpose.
    private const int FewChannels = 12;
    private const double FarSmaller = 1 / 30.0;
    private const double LiftedTo = 1 / 5.0;

    // A channel is lifted only so far that its noise stays below this part of the largest channel's motion.
    private const double LoudestNoise = 0.005;

    /// <param name="sizes">The RMS motion of each channel.</param>
    /// <param name="noise">The variance of each channel's noise.</param>
    public static double[] Of(Channel[] channels, double[] sizes, double[] noise)
    {
        var largest = sizes.Max();
        var (unitSizes, unitNoise) = (Largest(channels, sizes), Largest(channels, noise));
        return
        [
            .. channels.Select(
                (channel, i) =>
                {
                    var (size, variance) =
                        channels.Length <= FewChannels
                            ? (sizes[i], noise[i])
                            : (unitSizes[channel.Unit], unitNoise[channel.Unit]);
                    if (size >= FarSmaller * largest || size < 1e-12 * largest)
                        return 1;
                    return Math.Max(1, Math.Min(LiftedTo * largest / size, LoudestNoise * largest / Math.Sqrt(variance)));
                }
            ),
        ];
    }

    private static Dictionary<string, double> Largest(Channel[] channels, double[] values) =>
        channels
            .Zip(values)
            .GroupBy(pair => pair.First.Unit)
            .ToDictionary(unit => unit.Key, unit => unit.Max(pair => pair.Second));
}

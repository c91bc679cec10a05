using LOpInf.Formats;

namespace LOpInf.Bench;

/// <summary>How the time and the memory of the default fit grow with the samples, the channels and the records.</summary>
internal static class GrowthBenchmark
{
    private const int SamplesPerRecord = 2000;
    private const int ChannelsPerNode = 3;

    // The noise decides how many candidates a search tries, which changes its time up to threefold. So it is drawn this often.
    private const int Draws = 5;

    public static void Run(string folder)
    {
        object[] Records(int count, int draw) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(k => Recordings.RingDown(folder, SamplesPerRecord, 1 - 0.5 * k / count, draw * count + k)),
        ];

        var strip = DataReader.Read([Child.Beside("strip-12N.csv")], new())[0];
        object[] Channels(int count) => [Refined(folder, strip, count), "--dt", strip.Step, "--samples", "rows"];

        Tenfold(
            folder,
            "samples",
            5000,
            (count, draw) => [Recordings.RingDown(folder, count, seed: draw), "--dt", Recordings.Step]
        );
        Tenfold(folder, "channels", strip.Channels.Length, (count, _) => Channels(count));
        Tenfold(folder, "records", 2, (count, draw) => [.. Records(count, draw), "--dt", Recordings.Step]);
    }

    /// <summary>Fits so many, and ten and a hundred times as many.</summary>
    private static void Tenfold(string folder, string name, int fewest, Func<int, int, object[]> data)
    {
        Cost? before = null;
        foreach (var count in (int[])[fewest, 10 * fewest, 100 * fewest])
        {
            Cost Fit(int draw) => Child.Lopinf(["fit", .. data(count, draw), "--out", Path.Combine(folder, "fit")]);
            Cost[] costs = [.. Enumerable.Range(0, Draws).Select(Fit)];
            var cost = Cost.Mean(costs);
            var range = $"{costs.Min(one => one.Seconds):F2} to {costs.Max(one => one.Seconds):F2}";
            Console.WriteLine($"{count} {name}: {cost.Seconds:F2} s ({range}), {cost.PrivateBytes / 1e6:F0} MB private");
            if (before is not null)
                Console.WriteLine($"  {cost.Over(before)}");
            before = cost;
        }
    }

    /// <summary>A record with more channels, each between one of its own and the same of the next node.</summary>
    private static string Refined(string folder, Mechanics.Record record, int channels)
    {
        var own = record.Channels.Length;
        double At(int sample, int channel)
        {
            var place = (double)channel * own / channels;
            var below = (int)place;
            var above = (below + ChannelsPerNode) % own;
            return double.Lerp(record.Values[below, sample], record.Values[above, sample], place - below);
        }

        double[] values = [.. Enumerable.Range(0, record.Samples * channels).Select(k => At(k / channels, k % channels))];
        return Recordings.Save(folder, "channels", values, channels);
    }
}

using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>
/// Signals that are zero before the first sample and after the last. Between samples they run straight, or as
/// band-limited signals.
/// </summary>
internal sealed class SampledSignal : ISignal
{
    // A time within this part of the duration from either end counts as inside, since times are sums of rounded steps.
    private const double Slack = 1e-12;

    private readonly double[] times;
    private readonly double[] values;
    private readonly BandLimitedSignal? bandLimited;

    /// <param name="times">Two or more, ascending.</param>
    /// <param name="values">Samples × signals.</param>
    /// <param name="isBandLimited">Only for even times.</param>
    public SampledSignal(double[] times, double[] values, bool isBandLimited)
    {
        if (times.Length < 2 || values.Length == 0 || values.Length % times.Length != 0)
            throw new ArgumentException("Inputs need two or more times, and a row of values for each.", nameof(values));
        this.times = times;
        this.values = values;
        Width = values.Length / times.Length;
        ShortestInterval = times.Zip(times.Skip(1), (before, after) => after - before).Min();
        bandLimited = isBandLimited ? new BandLimitedSignal(values, Width) : null;
    }

    public int Width { get; }

    public double ShortestInterval { get; }

    /// <summary>Where the delay leads past an end, the first or the last sample stands in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(double origin, double step, long first, double delay, Span<double> rows)
    {
        var slack = Slack * (times[^1] - times[0]);
        var samplesPerTime = (times.Length - 1) / (times[^1] - times[0]);
        var found = Array.BinarySearch(times, origin + first * step - delay);
        var before = Math.Clamp(found < 0 ? ~found - 1 : found, 0, times.Length - 2);
        for (var k = 0; k < rows.Length / Width; k++)
        {
            var now = origin + (first + k) * step;
            var row = rows.Slice(k * Width, Width);
            if (now < times[0] - slack || now > times[^1] + slack)
            {
                row.Clear();
                continue;
            }

            var time = Math.Clamp(now - delay, times[0], times[^1]);
            if (bandLimited is not null)
            {
                bandLimited.Write((time - times[0]) * samplesPerTime, row);
                continue;
            }

            while (before < times.Length - 2 && times[before + 1] <= time)
                before++;
            var part = (time - times[before]) / (times[before + 1] - times[before]);
            for (var i = 0; i < Width; i++)
                row[i] = (1 - part) * values[before * Width + i] + part * values[(before + 1) * Width + i];
        }
    }
}

using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>
/// The inputs u(t), which are zero before the first sample and after the last. Between samples they run straight, or as
/// band-limited signals.
/// </summary>
internal sealed class InputHistory : InputSignal
{
    // A time within this part of the duration from either end counts as inside, since times are sums of rounded steps.
    private const double Slack = 1e-12;

    private readonly double[] times;
    private readonly double[] values;
    private readonly BandLimitedSignal? bandLimited;

    /// <param name="times">Two or more, ascending.</param>
    /// <param name="values">Samples × inputs.</param>
    /// <param name="isBandLimited">Only for even times.</param>
    public InputHistory(double[] times, double[] values, bool isBandLimited = false)
    {
        if (times.Length < 2 || values.Length == 0 || values.Length % times.Length != 0)
            throw new ArgumentException("Inputs need two or more times, and a row of values for each.", nameof(values));
        this.times = times;
        this.values = values;
        Inputs = values.Length / times.Length;
        ShortestInterval = times.Zip(times.Skip(1), (before, after) => after - before).Min();
        bandLimited = isBandLimited ? new BandLimitedSignal(values, Inputs) : null;
    }

    public override int Inputs { get; }

    public override double ShortestInterval { get; }

    /// <summary>Where the delay leads past an end, the first or the last sample stands in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Sample(double origin, double step, long first, double delay, Span<double> rows)
    {
        var slack = Slack * (times[^1] - times[0]);
        var samplesPerTime = (times.Length - 1) / (times[^1] - times[0]);
        var found = Array.BinarySearch(times, origin + first * step - delay);
        var before = Math.Clamp(found < 0 ? ~found - 1 : found, 0, times.Length - 2);
        for (var k = 0; k < rows.Length / Inputs; k++)
        {
            var now = origin + (first + k) * step;
            var row = rows.Slice(k * Inputs, Inputs);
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
            for (var i = 0; i < Inputs; i++)
                row[i] = (1 - part) * values[before * Inputs + i] + part * values[(before + 1) * Inputs + i];
        }
    }
}

using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Reports;

/// <summary>A record to draw, and what to call it.</summary>
internal sealed record Series(string Name, Record Record, int Colour);

/// <summary>Charts that compare records of one motion. The first is the data, and all have its channels.</summary>
internal sealed record MotionCharts(IReadOnlyList<Series> Series)
{
    // A spectrum ends at a multiple of the last frequency that reaches a part of the peak. Beyond, there is nothing to see.
    private const double SignificantAmplitude = 0.01;
    private const double FrequencyMargin = 2.5;

    // The axis of a spectrum, relative to its peak.
    private const double SpectrumBottom = 1e-4;
    private const double SpectrumTop = 2;

    // It goes lower to show this much of a small difference, relative to that one's peak, but never down into the rounding.
    private const double DifferenceBottom = 0.1;
    private const double LowestBottom = 1e-7;

    public Shade[] Shades { get; init; } = [];

    /// <summary>The first series less the second, or null.</summary>
    public Record? Difference { get; init; }

    public Record Data => Series[0].Record;

    /// <summary>All channels, or a sample of them where there are very many.</summary>
    public static int[] SampledChannels(Channel[] channels) => ChannelChoice.subsample([.. Enumerable.Range(0, channels.Length)]);

    public static int[] SampledChannels(Record record) => SampledChannels(record.Channels);

    /// <summary>The channels that move most, each as unlike those before it as may be.</summary>
    public static int[] MainChannels(Record record, int count) =>
        ChannelChoice.mostDistinct(count, record, SampledChannels(record));

    public static double[] ValuesOf(Record record, int channel) => Operators.flat(record.Select([channel]).Values);

    /// <summary>The first few inputs of a record over time, in a chart for each unit. Free motion has none.</summary>
    public static IEnumerable<Chart> Inputs(Record record)
    {
        Curve CurveOf((int Index, Channel Item) input) =>
            new(input.Item.Name, Palette.Green + input.Index, Stroke.Line, record.Times, ValuesOf(record.Inputs!, input.Index));

        var shown = (record.Inputs?.Channels ?? []).Index().Take(FrequencyResponseCharts.MaxInputs);
        foreach (var alike in shown.GroupBy(input => input.Item.Unit))
        {
            var names = string.Join(", ", alike.Select(input => input.Item.Name));
            var label = new Channel(names, alike.Key).Label;
            yield return new($"Input {names} over time", Chart.TimeLabel, label, [.. alike.Select(CurveOf)]);
        }
    }

    public MotionCharts Between(double from, double until)
    {
        Record Cut(Record record)
        {
            var first = Math.Max(0, record.SamplesUntil(from) - 1);
            return record.Slice(first, record.SamplesUntil(until) - first);
        }

        return new([.. Series.Select(series => series with { Record = Cut(series.Record) })])
        {
            Difference = Difference is null ? null : Cut(Difference),
        };
    }

    public Chart History(int channel)
    {
        (double[], double[]) Points(Record record) => (record.Times, ValuesOf(record, channel));

        var curves = Curves(Points);
        var difference = DifferenceCurves(Points).Select(curve => curve with { IsBelow = true });
        var shown = Data.Channels[channel];
        return new($"Channel {shown.Name} over time", Chart.TimeLabel, shown.Label, [.. curves, .. difference])
        {
            Shades = Shades,
            YRange = RangeNearData(curves),
        };
    }

    public Chart Spectrum(int channel, string titleEnd = "")
    {
        var curves = Curves(record => AmplitudeSpectrum(record, channel));
        var difference = DifferenceCurves(record => AmplitudeSpectrum(record, channel));
        var data = curves[0];
        var peak = data.Y.DefaultIfEmpty().Max();
        var highest = FrequencyMargin * data.X.Where((_, k) => data.Y[k] >= SignificantAmplitude * peak).LastOrDefault();
        Curve Cut(Curve curve)
        {
            double[] frequencies = [.. curve.X.TakeWhile(frequency => frequency <= highest)];
            return curve with { X = frequencies, Y = [.. curve.Y.Take(frequencies.Length)] };
        }

        var ofDifference = difference.Select(curve => DifferenceBottom * curve.Y.DefaultIfEmpty().Max());
        var bottom = Math.Max(LowestBottom * peak, ofDifference.Append(SpectrumBottom * peak).Min());
        var shown = Data.Channels[channel];
        return new(
            $"Spectrum of {shown.Name}{titleEnd}",
            Chart.FrequencyLabel,
            Chart.AmplitudeLabel(shown.Unit),
            [.. curves.Concat(difference).Select(Cut)]
        )
        {
            LogY = true,
            HalfWidth = true,
            YRange = peak > 0 ? (bottom, SpectrumTop * peak) : null,
        };
    }

    public Chart Portrait(int channel, string titleEnd = "")
    {
        var shown = Data.Channels[channel];
        var curves = Curves(record =>
        {
            var (_, values, rates) = Mechanics.Portrait.ofChannel(record, channel);

            // At the ends the rate is a one-sided difference, whose error would draw a stray tail.
            var inner = values.Length > 2 * Differences.HalfWidth ? Differences.HalfWidth..^Differences.HalfWidth : ..;
            return (values[inner], rates[inner]);
        });
        var rate = new Channel($"Rate of {shown.Name}", PerSecond(shown.Unit));
        return new($"Phase portrait of {shown.Name}{titleEnd}", shown.Label, rate.Label, curves) { HalfWidth = true };
    }

    public IEnumerable<Chart> SpectraAndPortraits(IEnumerable<int> channels) =>
        channels.SelectMany(channel => new[] { Spectrum(channel), Portrait(channel) });

    public static (double[] Frequencies, double[] Amplitudes) AmplitudeSpectrum(Record record, int channel)
    {
        var even = Mechanics.Spectrum.evenly(record, ValuesOf(record, channel));
        return Mechanics.Spectrum.amplitudes(record.Step, even).ToValueTuple();
    }

    /// <summary>The unit of a rate of change. It is empty where the unit is.</summary>
    public static string PerSecond(string unit) =>
        unit == "" ? ""
        : unit.EndsWith("/s", StringComparison.Ordinal) ? $"{unit}^2"
        : unit.EndsWith("/s^2", StringComparison.Ordinal) ? $"{unit[..^1]}3"
        : $"{unit}/s";

    /// <summary>The curve of the difference, if there is one.</summary>
    private Curve[] DifferenceCurves(Func<Record, (double[] X, double[] Y)> points) =>
        Difference is not null && points(Difference) is var (x, y)
            ? [new("Difference", Palette.Vermilion, Stroke.Line, x, y)]
            : [];

    /// <summary>A model that blows up leaves the picture, in place of flattening the data.</summary>
    private static (double, double)? RangeNearData(Curve[] curves)
    {
        var data = curves[0].Y;
        var margin = data.Max() - data.Min();
        var bottom = data.Min() - margin;
        var top = data.Max() + margin;
        return margin > 0 && curves.Any(curve => curve.Y.Any(y => y < bottom || y > top)) ? (bottom, top) : null;
    }

    /// <summary>The data is drawn broad where other curves will lie on top of it.</summary>
    private Curve[] Curves(Func<Record, (double[] X, double[] Y)> points)
    {
        Curve CurveOf(Series series, int place)
        {
            var (x, y) = points(series.Record);
            return new(series.Name, series.Colour, place == 0 && Series.Count > 1 ? Stroke.Halo : Stroke.Line, x, y);
        }

        return [.. Series.Select(CurveOf)];
    }
}

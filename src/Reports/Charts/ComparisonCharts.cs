using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Reports;

/// <summary>Charts of records beside a model's account of them.</summary>
internal static class ComparisonCharts
{
    public const string WhatErrorsAre =
        "An error is the size of the difference between record and model, relative to the size of the recorded motion. "
        + "The error beyond the noise leaves out what the sensors' noise accounts for. "
        + "Each record is simulated once, from its opening samples and its inputs alone.";

    // Each has two charts for each input and level.
    private const int MaxResponseChannels = 2;

    // A wide chart shows the single swings of so many samples. A record of up to a few times as many needs no detail.
    private const int DetailSamples = 400;
    private const int MinSamplesForDetail = 6 * DetailSamples;

    public static MotionCharts Motion(Comparison comparison) =>
        new([new("Recorded", comparison.Recorded.Record, Palette.Blue), new("Model", comparison.Predicted, Palette.Orange)]);

    /// <summary>A channel around the largest error, where the record is too long to show its swings.</summary>
    public static IEnumerable<Chart> Detail(Comparison comparison, int channel)
    {
        var record = comparison.Recorded.Record;
        if (record.Samples < MinSamplesForDetail)
            yield break;
        var worst = comparison.Misfit.Index().MaxBy(sample => sample.Item).Index;
        var first = Math.Clamp(worst - DetailSamples / 2, 0, record.Samples - DetailSamples);
        var part = Motion(comparison).Between(record.Times[first], record.Times[first + DetailSamples - 1]);
        yield return part.History(channel) with { Title = $"Channel {record.Channels[channel].Name} around the largest error" };
    }

    public static Chart ErrorOverTime(Comparison comparison)
    {
        var meanSquare = comparison.Motion.Average();
        double[] percent = [.. comparison.Misfit.Select(misfit => 100 * Math.Sqrt(misfit / meanSquare))];
        var curve = new Curve("Error", Palette.Vermilion, Stroke.Line, comparison.Recorded.Record.Times, percent);
        return new("Error over all channels", Chart.TimeLabel, "Error [% of RMS motion]", curve);
    }

    /// <summary>Of the record, the model and their difference.</summary>
    public static IEnumerable<Chart> Spectra(Comparison comparison, int[] channels)
    {
        Series[] series =
        [
            .. Motion(comparison).Series.Select(one => one with { Record = one.Record.Select(channels) }),
            new("Difference", Scores.difference(channels, comparison), Palette.Grey),
        ];
        var charts = new MotionCharts(series);
        return channels.Select((_, k) => charts.Spectrum(k));
    }

    /// <summary>Its file, and the values of any parameters.</summary>
    public static string NameOf(Record record) => Path.GetFileName(record.Source) + ParameterLists.suffix(record.Parameters);

    /// <summary>
    /// The model's over the measured ones, at the softest and the hardest level. Free motion has none. Records at other values of
    /// the parameters than the first are of another structure, and are left out.
    /// </summary>
    public static void AddFrequencyResponses(Page page, Model family, Comparison[] comparisons)
    {
        var all = comparisons.Where(comparison => comparison.Recorded.Record.Inputs is not null);
        if (all.FirstOrDefault()?.Recorded.Record is not { } first)
            return;
        Comparison[] forced = [.. all.Where(comparison => comparison.Recorded.Record.Parameters.SequenceEqual(first.Parameters))];
        var model = family.For(first);
        var setting = ParameterLists.suffix(first.Parameters);
        var channels = MotionCharts.MainChannels(forced[0].Recorded.Record, MaxResponseChannels);
        Record[] recorded = [.. forced.Select(comparison => comparison.Recorded.Record.Select(channels))];
        Record[] predicted = [.. forced.Zip(recorded, (one, like) => like.WithValues(one.Predicted.Select(channels).Values))];
        var shown = model.WithOutputs(model.Measuring(forced[0].Recorded.Record.Channels).Outputs.Select(channels));

        foreach (var level in SoftestAndHardest(Levels.ofRecords(recorded)))
        {
            var measured = FrequencyResponses.measured(recorded, level);
            if (measured.Lines is [])
                continue;
            page.Heading($"Frequency response at {FrequencyResponseCharts.NameOf(measured)}{setting}")
                .Paragraph(
                    "The model's response is estimated from its simulation in the same way as the recorded one, so it holds the "
                        + "same nonlinear effects, and its peaks are blunted alike. "
                        + "The dashes are its exact response to small inputs."
                )
                .Charts(FrequencyResponseCharts.Compared(measured, FrequencyResponses.measured(predicted, level), shown));
        }
    }

    /// <summary>Of each set of inputs that act together.</summary>
    private static IEnumerable<Level> SoftestAndHardest(Level[] levels) =>
        levels
            .GroupBy(level => string.Join(',', level.Acting))
            .Take(FrequencyResponseCharts.MaxInputs)
            .SelectMany(alike => new[] { alike.First(), alike.Last() }.Distinct());
}

namespace LOpInf.Learning;

/// <summary>When a long forced test is searched on excerpts. The chosen model is still fitted to all of it.</summary>
internal sealed record ExcerptSettings
{
    /// <summary>
    /// All excerpts together have this many nodes, or more: some thirty values for each unknown of the largest linear model.
    /// The work of the search grows with it.
    /// </summary>
    public int MinNodes { get; init; } = 6000;

    /// <summary>There are at least this many, which fill the lanes and sample a test whose level changes.</summary>
    public int MinCount { get; init; } = 4;

    /// <summary>Each spans this many main periods, in which a damping ratio of 0.2% lowers a motion to a third.</summary>
    public double MinPeriods { get; init; } = 100;

    /// <summary>A record is kept whole where its excerpts would hold more than this part of it, and so save little.</summary>
    public double MaxFraction { get; init; } = 0.5;

    /// <summary>The part at the end of each that candidates are not fitted to.</summary>
    public double HeldOutFraction { get; init; } = 0.25;

    /// <summary>Spectra are compared in this many bands to the octave, which keeps most modes apart.</summary>
    public int BandsPerOctave { get; init; } = 3;

    /// <summary>A band matters if it has this part of the energy, which is 3% of the motion.</summary>
    public double MinBandShare { get; init; } = 1e-3;

    /// <summary>Excerpts must keep this part of each such band's share. Those of a swept sine do not.</summary>
    public double MinKeptShare { get; init; } = 0.2;
}

/// <summary>Stretches that stand for long records of sustained forcing, where more samples tell little that is new.</summary>
internal static class Excerpts
{
    /// <summary>A record that is short, free or not steady is returned itself.</summary>
    /// <param name="step">From node to node.</param>
    public static ProjectedRecord[] Of(Measurements data, double step, ExcerptSettings settings)
    {
        var perRecord = (settings.MinCount + data.Records.Length - 1) / data.Records.Length;
        var each = Math.Max(settings.MinNodes * step / (perRecord * data.Records.Length), settings.MinPeriods * data.Period);

        ProjectedRecord[] From(ProjectedRecord record)
        {
            var samples = (int)(each / record.Coordinates.Step);
            if (record.Coordinates.Inputs is null || perRecord * samples > settings.MaxFraction * record.Fitted.Training)
                return [record];
            var part = record.Fitted.Training / perRecord;
            ProjectedRecord[] excerpts =
            [
                .. Enumerable.Range(0, perRecord).Select(k => AroundPeak(record, k * part, (k + 1) * part, samples, settings)),
            ];
            return KeepSpectrum(excerpts, record, 2 * Math.PI / each, settings) ? excerpts : [record];
        }

        return [.. data.Records.SelectMany(From)];
    }

    /// <summary>
    /// The largest motion tells most about the nonlinear forces, and sets the range that the model must hold in.
    /// </summary>
    private static ProjectedRecord AroundPeak(ProjectedRecord record, int first, int end, int samples, ExcerptSettings settings)
    {
        var fitted = (int)((1 - settings.HeldOutFraction) * samples);
        var peak = Enumerable.Range(first, end - first).MaxBy(k => record.Energy[k]);
        var start = Math.Clamp(peak - fitted / 2, first, end - samples);
        var energy = record.Energy[start..(start + samples)];
        var coordinates = record.Coordinates.Slice(start, samples);
        return record with { Coordinates = coordinates, Energy = energy, Fitted = new(fitted, fitted) };
    }

    /// <param name="resolution">The angular frequency below which an excerpt shows nothing.</param>
    private static bool KeepSpectrum(
        ProjectedRecord[] excerpts,
        ProjectedRecord whole,
        double resolution,
        ExcerptSettings settings
    )
    {
        IEnumerable<(int Band, double Energy)> Bins(ProjectedRecord record)
        {
            var power = SignalBand.PowerOf(record.Coordinates, 0);
            var binWidth = Math.PI / record.Coordinates.Step / power.Length;
            int BandOf(int bin) => (int)(settings.BandsPerOctave * Math.Log2(Math.Max(1, bin * binWidth / resolution)));
            return power.Select((energy, bin) => (BandOf(bin), energy));
        }

        Dictionary<int, double> Shares(ProjectedRecord[] records)
        {
            var bins = records.SelectMany(Bins).ToArray();
            var total = bins.Sum(bin => bin.Energy);
            return bins.AggregateBy(bin => bin.Band, 0.0, (sum, bin) => sum + bin.Energy / total).ToDictionary();
        }

        var kept = Shares(excerpts);
        return Shares([whole])
            .Where(band => band.Value >= settings.MinBandShare)
            .All(band => kept.GetValueOrDefault(band.Key) >= settings.MinKeptShare * band.Value);
    }
}

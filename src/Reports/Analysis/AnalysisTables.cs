using LOpInf.Mechanics;

namespace LOpInf.Reports;

/// <summary>The curves of `lopinf analyze` as CSV, for every record and channel.</summary>
internal static class AnalysisTables
{
    public static OutputFile[] Of(IReadOnlyList<DecayAnalysis> analyses)
    {
        OutputFile Table(string name, string[] header, Func<DecayAnalysis, IEnumerable<string[]>> rowsOf)
        {
            var rows = analyses.SelectMany((analysis, k) => rowsOf(analysis).Select(row => (string?[])[$"{k + 1}", .. row]));
            return OutputFile.OfRows(name, rows.Prepend(["record", .. header]));
        }

        var labels = analyses[0].Analysed.Channels.Select(channel => channel.Label);
        return
        [
            Table(ResultFolder.BackboneName, ["channel", "time", "amplitude", "frequency_hz", "damping_ratio"], BackboneRows),
            Table("energy.csv", ["time", "kinetic_energy", "frequency_hz", "damping_ratio"], EnergyRows),
            Table("spectrum.csv", ["frequency_hz", .. labels], SpectrumRows),
            Table("phase.csv", ["channel", "time", "value", "rate"], PortraitRows),
        ];
    }

    private static IEnumerable<string[]> BackboneRows(DecayAnalysis analysis)
    {
        foreach (var (channel, backbone) in analysis.Analysed.Channels.Zip(analysis.Backbones))
            foreach (var point in backbone)
                yield return [channel.Label, .. Cells(point, point.Amplitude)];
    }

    private static IEnumerable<string[]> EnergyRows(DecayAnalysis analysis) =>
        analysis.DominantMode.Select(point => Cells(point.Cycle, point.KineticEnergy));

    private static string[] Cells(BackbonePoint point, double size) =>
        [$"{point.Time}", $"{size}", $"{point.Frequency}", $"{point.DampingRatio}"];

    /// <summary>Amplitudes have single precision, which halves the largest of the files.</summary>
    private static IEnumerable<string[]> SpectrumRows(DecayAnalysis analysis)
    {
        var record = analysis.Analysed;
        var spectra = record.Channels.Select((_, channel) => MotionCharts.AmplitudeSpectrum(record, channel)).ToArray();
        foreach (var (bin, frequency) in spectra[0].Frequencies.Index())
            yield return [$"{frequency}", .. spectra.Select(spectrum => $"{(float)spectrum.Amplitudes[bin]}")];
    }

    private static IEnumerable<string[]> PortraitRows(DecayAnalysis analysis)
    {
        foreach (var (place, channel) in analysis.Analysed.Channels.Index())
        {
            var (times, values, rates) = Portrait.ofChannel(analysis.Analysed, place);
            foreach (var (k, time) in times.Index())
                yield return [channel.Label, $"{time}", $"{values[k]}", $"{rates[k]}"];
        }
    }
}

using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Reports;

/// <summary>
/// Pairs of charts: frequency, then damping. The first series is the data, in circles, and the others are lines.
/// </summary>
internal static class BackboneCharts
{
    /// <summary>For one channel, each series has its own colour. For several, each channel has.</summary>
    public static Chart[] AgainstAmplitude(IReadOnlyList<Series> all, params int[] channels) =>
        AgainstAmplitude(all, null, channels);

    /// <param name="model">The one that simulated the series after the first. Their curves get its intervals.</param>
    public static Chart[] AgainstAmplitude(IReadOnlyList<Series> all, Model? model, params int[] channels)
    {
        var dataChannels = all[0].Record.Channels;
        List<BackboneCurve> curves = [];
        foreach (var (k, channel) in channels.Index())
            foreach (var (place, series) in all.Index())
            {
                var points = Backbone.ofChannel(series.Record, channel);
                double[] amplitudes = [.. points.Select(point => point.Amplitude)];
                var curve = new BackboneCurve(series.Name, series.Colour, IsData: place == 0, points, amplitudes)
                {
                    HalfWidths = model is null || place == 0 ? [] : Intervals.alongDecay(model, channel, points),
                };

                // The legend names each channel once, and each of the other series once.
                var legend =
                    place == 0 ? dataChannels[channel].Name
                    : k == 0 ? series.Name
                    : "";
                curves.Add(channels.Length == 1 ? curve : curve with { Name = legend, Colour = k });
            }

        var against = channels is [var one] ? $"amplitude of {dataChannels[one].Name}" : "amplitude";
        return Pair(against, Chart.AmplitudeLabel(dataChannels[channels[0]].Unit), curves, logX: false);
    }

    /// <param name="mass">Of the whole structure, in kg. Without it, energies are per unit of mass.</param>
    public static Chart[] AgainstEnergy(IReadOnlyList<Series> all, double? mass)
    {
        var sample = MotionCharts.SampledChannels(all[0].Record);
        return AgainstEnergy(all, mass, series => Energies.ofDominantMode(mass ?? 1, series.Record, sample));
    }

    public static Chart[] AgainstEnergy(IReadOnlyList<Series> all, double? mass, Func<Series, Energies.EnergyPoint[]> energiesOf)
    {
        BackboneCurve CurveOf(Series series, int place)
        {
            var points = energiesOf(series);
            return new(
                series.Name,
                series.Colour,
                IsData: place == 0,
                [.. points.Select(point => point.Cycle)],
                [.. points.Select(point => point.KineticEnergy)]
            );
        }

        return Pair("kinetic energy", EnergyLabel(all[0].Record, mass), [.. all.Select(CurveOf)], logX: true);
    }

    private static string EnergyLabel(Record record, double? mass) =>
        record.Channels.All(channel => Energies.toMetres(channel.Unit) is not null)
            ? (mass is null ? "Peak kinetic energy [J/kg]" : "Peak kinetic energy [J]")
            : (mass is null ? "Peak kinetic energy per mass [(unit/s)²]" : "Peak kinetic energy [kg (unit/s)²]");

    private static Chart[] Pair(string against, string xLabel, List<BackboneCurve> curves, bool logX)
    {
        Chart Of(string what, string yLabel, Func<Vibration, double> y) =>
            new($"{what} against {against}", xLabel, yLabel, [.. curves.SelectMany(curve => curve.ToCurves(y))])
            {
                HalfWidth = true,
                LogX = logX,
            };

        return [.. ModelCharts.Aspects.Select(aspect => Of(aspect.Name, aspect.Label, aspect.Of))];
    }

    private sealed record BackboneCurve(string Name, int Colour, bool IsData, BackbonePoint[] Points, double[] X)
    {
        /// <summary>Of each point's 90% interval. Empty where it has none.</summary>
        public Vibration[] HalfWidths { get; init; } = [];

        public Curve[] ToCurves(Func<Vibration, double> y)
        {
            double[] values = [.. Points.Select(point => y(new(point.Frequency, point.DampingRatio)))];
            var curve = new Curve(Name, Colour, IsData ? Stroke.OpenMarkers : Stroke.Wide, X, values);
            return curve.WithIntervalInY(HalfWidths.Select(y));
        }
    }
}

using LOpInf.Mechanics;
using MathNet.Numerics.Statistics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Learning;

/// <summary>Where a coordinate's motion lies above its noise, in angular frequencies.</summary>
/// <param name="Highest">Of the main motion and its harmonics. Zero where nothing stands out from the noise.</param>
/// <param name="Top">Of all motion, however far above the main one.</param>
internal readonly record struct SignalBand(double Lowest, double Median, double Highest, double Top)
{
    public static SignalBand Of(IEnumerable<Record> records, int coordinate, BandSettings settings)
    {
        var spectra = records.Select(record => (Record: record, Power: PowerOf(record, coordinate))).ToArray();
        Bin[] Above(Func<double[], double> noiseFloor) =>
            [
                .. spectra
                    .SelectMany(one => SignificantBins(one.Record, one.Power, noiseFloor(one.Power), settings))
                    .OrderBy(bin => bin.Omega),
            ];
        double QuietFloor(double[] power) =>
            settings.QuietToMedian
            * power.Chunk(settings.BinsAveraged).Select(Enumerable.Average).Quantile(settings.QuietQuantile);

        var bins = Above(power => power.Median());
        var highest = Math.Min(
            Quantile(bins, 1 - settings.HighTail),
            settings.MaxHarmonic * Quantile(bins, settings.BulkQuantile)
        );
        var top = Quantile(Above(QuietFloor), 1 - settings.HighTail);
        return new SignalBand(Quantile(bins, settings.LowTail), Quantile(bins, 0.5), highest, top);
    }

    public static double[] PowerOf(Record record, int coordinate) =>
        Spectrum.power(Spectrum.evenly(record, record.Values.Row(coordinate).ToArray()));

    private static IEnumerable<Bin> SignificantBins(Record record, double[] power, double noiseFloor, BandSettings settings)
    {
        var binWidth = Math.PI / record.Step / power.Length;
        return power
            .Index()
            .Chunk(settings.BinsAveraged)
            .Where(group => group.Average(bin => bin.Item) > settings.SignificantPower * noiseFloor)
            .SelectMany(group => group)
            .Select(bin => new Bin(
                Math.Max(bin.Index, 1) * binWidth,
                Math.Max(0, bin.Item - noiseFloor) * record.Samples / power.Length
            ));
    }

    /// <summary>The frequency below which a part of the energy lies, or zero if there is none.</summary>
    private static double Quantile(Bin[] ascending, double part)
    {
        var left = part * ascending.Sum(bin => bin.Energy);
        foreach (var bin in ascending)
        {
            left -= bin.Energy;
            if (left <= 0)
                return bin.Omega;
        }
        return 0;
    }

    private readonly record struct Bin(double Omega, double Energy);
}

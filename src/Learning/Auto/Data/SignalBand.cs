using LOpInf.Mechanics;
using MathNet.Numerics.Statistics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Learning;

/// <summary>Where a coordinate's motion lies above its noise, in angular frequencies.</summary>
/// <param name="Highest">Zero where nothing stands out from the noise.</param>
internal readonly record struct SignalBand(double Lowest, double Middle, double Highest)
{
    private const int BinsAveraged = 4;

    // An average of four bins of white noise exceeds this multiple of its median about once in a million.
    private const double Significant = 8;
    private const double Tail = 1e-4;

    // Noise that is not white passes for motion, so the band also ends at this multiple of where most of the motion lies.
    private const double MostHarmonics = 4;

    public static SignalBand Of(IEnumerable<Record> records, int coordinate)
    {
        var peaks = records
            .SelectMany(record =>
            {
                var power = Spectrum.power(Spectrum.evenly(record, record.Values.Row(coordinate).ToArray()));
                var (floor, width) = (power.Median(), Math.PI / record.Step / power.Length);
                return power
                    .Index()
                    .Chunk(BinsAveraged)
                    .Where(bins => bins.Average(bin => bin.Item) > Significant * floor)
                    .SelectMany(bins => bins)
                    .Select(bin =>
                        (
                            Omega: Math.Max(bin.Index, 1) * width,
                            Energy: Math.Max(0, bin.Item - floor) * record.Samples / power.Length
                        )
                    );
            })
            .OrderBy(bin => bin.Omega)
            .ToArray();

        double Quantile(double part)
        {
            var left = part * peaks.Sum(bin => bin.Energy);
            return peaks.FirstOrDefault(bin => (left -= bin.Energy) <= 0).Omega;
        }

        return new SignalBand(Quantile(0.05), Quantile(0.5), Math.Min(Quantile(1 - Tail), MostHarmonics * Quantile(0.8)));
    }
}

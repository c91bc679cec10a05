using LOpInf.Mechanics;
using MathNet.Numerics.Statistics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Learning;

/// <summary>Looks in the data for the reason why a model is poor.</summary>
internal static class Diagnosis
{
    // The rank is blamed where it leaves out this part of the error, and of the error that is allowed.
    private const double ProjectionShare = 0.5;

    // A model follows the first period where it misses less than this part of its squares: an error of 10%.
    private const double MaxOpeningMisfit = 0.01;

    // Motion grows where the variance of a record's later parts is this multiple of the first one's. Less may be beating.
    private const double MinGrowth = 1.3;
    private const int Parts = 4;

    /// <summary>The first cause that the data shows, with a remedy.</summary>
    /// <param name="trainingError">Beyond the noise.</param>
    public static string Cause(Learned learned, Comparison[] comparisons, Record[] records, double trainingError)
    {
        var model = learned.Model;
        foreach (var record in records)
            if (Noise.jump(record) is { } time)
                return $"{record.Source} jumps at t = {time.Value:G6}, as if trials were joined or an impact came. Cut it there with --from or --until.";
        if (records.Any(Grows))
            return "The motion grows, so it is forced or self-excited, and no free structure can do that. Keep only the free decay, with --from and --until.";
        if (Fitter.MethodNamed(model.Provenance.Method) is not { SearchesTerms: true })
            return "This method may lack the right terms, or be misled by noise or an offset. Try --method auto.";

        double[] energies = [.. learned.SingularValues.Select(value => value * value)];
        var projectionError = Math.Sqrt(energies.Skip(model.Rank).Sum() / energies.Sum());
        if (projectionError > ProjectionShare * Math.Max(trainingError, Verdict.MaxTrainingError))
            return $"Rank {model.Rank} leaves out {Text.percent(projectionError)} of the motion. Try a higher --rank, or keep fewer modes with --band.";
        if (trainingError <= Verdict.MaxTrainingError)
            return "The end of the record behaves unlike the rest, or the motion is chaotic. Try a longer record, or stop earlier with --until.";
        if (model.Rank > 1 && FollowsFirstPeriod(model, comparisons))
            return "It follows the first period and then drifts away, as it must if the motion is chaotic, or forced. Try free decays from smaller motion.";
        return $"The data holds more frequencies than {model.Rank} mode(s) can explain: there are too few sensors, or the record is forced or chaotic. "
            + "Add channels, keep one mode with --band, or keep only the free decay with --from.";
    }

    private static bool FollowsFirstPeriod(Model model, Comparison[] comparisons)
    {
        double OpeningSum(Func<Comparison, double[]> squares) =>
            comparisons.Sum(c => squares(c).Take(StateEstimate.opening(model, c.Recorded.Record).Samples).Sum());
        return OpeningSum(c => c.Misfit) < MaxOpeningMisfit * OpeningSum(c => c.Motion);
    }

    // A chaotic motion's size can wander at constant energy, so its speed must grow too.
    private static bool Grows(Record record)
    {
        var length = record.Samples / Parts;
        Record[] parts = [.. Enumerable.Range(0, Parts).Select(k => record.Slice(k * length, length))];
        bool Rises(Func<IEnumerable<double>, double> size)
        {
            double[] sizes = [.. parts.Select(part => part.Values.EnumerateRows().Sum(size))];
            return sizes.Skip(1).Average() > MinGrowth * sizes[0];
        }

        static double SpeedVariance(IEnumerable<double> channel) =>
            channel.Zip(channel.Skip(1), (before, after) => after - before).Variance();
        return Rises(Statistics.Variance) && Rises(SpeedVariance);
    }
}

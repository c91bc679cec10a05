using LOpInf.Mechanics;
using MathNet.Numerics.Statistics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Learning;

/// <summary>Judges a model by its simulations, and looks in the data for the reason where they are bad.</summary>
internal static class Verdict
{
    // Errors beyond the noise.
    private const double LargestTrainingError = 0.2;
    private const double LargestValidationError = 0.35;
    private const double MostNoise = 0.7;

    /// <summary>Why a model is poor and what to try, or null where it is good.</summary>
    public static string? FaultOf(Learned learned, Comparison[] comparisons)
    {
        // Of very many channels, a part stands for all.
        var some = ManyChannels.Some([.. Enumerable.Range(0, learned.Model.Channels.Length)]);
        Record[] records = [.. comparisons.Select(comparison => comparison.Recorded.Record.Select(some))];
        var scale = learned.Model.Channels.Length / (double)some.Length;
        var noise = scale * Noise.variances(records).Sum();
        var variance =
            scale
            * records.Sum(record => record.Samples * record.Values.EnumerateRows().Sum(Statistics.Variance))
            / records.Sum(record => record.Samples);
        if (noise > MostNoise * MostNoise * variance)
        {
            return "The data is mostly noise, or is sampled too slowly to show its motion. "
                + "Keep the part that moves with --from and --until or its frequencies with --band, or sample faster.";
        }

        double Mean(Func<Comparison, IEnumerable<double>> values) => comparisons.SelectMany(values).Average();
        var training = Math.Sqrt(Math.Max(0, Mean(c => c.Misfit.Take(c.Recorded.Training)) - noise) / variance);
        var quiet = Score.QuietestMotion * Score.QuietestMotion * variance;
        var validation = Math.Sqrt(
            Math.Max(0, Mean(c => c.Misfit.Skip(c.Recorded.Training)) - noise)
                / Math.Max(quiet, Mean(c => c.Motion.Skip(c.Recorded.Training)))
        );
        if (training <= LargestTrainingError && validation <= LargestValidationError)
            return null;

        var symptom =
            training > LargestTrainingError
                ? $"The model misses the training data by {Text.percent(Scores.trainingError(comparisons))}."
                : $"The model misses the validation data by {Text.percent(Scores.validationError(comparisons))}.";
        return $"{symptom} {Cause(learned, comparisons, records, training)}";
    }

    private static string Cause(Learned learned, Comparison[] comparisons, Record[] records, double training)
    {
        var (model, values) = (learned.Model, learned.SingularValues);
        foreach (var record in records)
            if (Noise.jump(record) is { } time)
                return $"{record.Source} jumps at t = {time.Value:G6}, as if trials were joined or an impact came. Cut it there with --from or --until.";
        if (records.Any(Grows))
            return "The motion grows, so it is forced or self-excited, and no free structure can do that. Keep only the free decay, with --from and --until.";
        if (Fitter.MethodNamed(model.Method) is not { SearchesTerms: true })
            return "This method may lack the right terms, or be misled by noise or an offset. Try --method auto.";

        var lost = Math.Sqrt(values.Skip(model.Rank).Sum(value => value * value) / values.Sum(value => value * value));
        if (lost > training / 2 && lost > LargestTrainingError / 2)
            return $"Rank {model.Rank} leaves out {Text.percent(lost)} of the motion. Try a higher --rank, or keep fewer modes with --band.";
        if (training <= LargestTrainingError)
            return "The end of the record behaves unlike the rest, or the motion is chaotic. Try a longer record, or stop earlier with --until.";

        double Opening(Func<Comparison, double[]> of) =>
            comparisons.Sum(c => of(c).Take(StateEstimate.opening(model, c.Recorded.Record).Samples).Sum());
        if (model.Rank > 1 && Opening(c => c.Misfit) < 0.01 * Opening(c => c.Motion))
            return "It follows the first period and then drifts away, as it must if the motion is chaotic, or forced. Try free decays from smaller motion.";
        return $"The data holds more frequencies than {model.Rank} mode(s) can explain: there are too few sensors, or the record is forced or chaotic. "
            + "Add channels, keep one mode with --band, or keep only the free decay with --from.";
    }

    // A chaotic motion's size can wander at constant energy, so its speed must grow too.
    private static bool Grows(Record record)
    {
        var length = record.Samples / 4;
        bool Rises(Func<IEnumerable<double>, double> size)
        {
            double[] quarters =
            [
                .. Enumerable.Range(0, 4).Select(k => record.Slice(k * length, length).Values.EnumerateRows().Sum(size)),
            ];
            return quarters.Skip(1).Average() > 1.3 * quarters[0];
        }

        return Rises(Statistics.Variance)
            && Rises(channel => channel.Zip(channel.Skip(1), (before, after) => after - before).Variance());
    }
}

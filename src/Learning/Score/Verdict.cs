using LOpInf.Mechanics;
using MathNet.Numerics.Statistics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Learning;

/// <summary>
/// Judges a model of any method by its simulations. Errors here are those beyond the noise, relative to the motion.
/// </summary>
internal static class Verdict
{
    /// <summary>Errors of motion that has all but died away are measured against this part of the typical motion.</summary>
    public const double QuietMotion = 0.3;

    /// <summary>A larger error is plain to see in a plot of the model over the data.</summary>
    public const double MaxTrainingError = 0.2;

    // Validation comes last in a record, where a small error of frequency has had longest to grow.
    private const double MaxValidationError = 0.35;

    // Above this part of the signal, noise holds about half of its variance.
    private const double MaxNoise = 0.7;

    /// <summary>Why a model is poor and what to try, or null where it is good.</summary>
    public static string? FaultOf(Learned learned, Comparison[] comparisons)
    {
        // Of very many channels, a part stands for all.
        var channels = learned.Model.Channels.Length;
        var some = ManyChannels.Subsample([.. Enumerable.Range(0, channels)]);
        Record[] records = [.. comparisons.Select(comparison => comparison.Recorded.Record.Select(some))];
        var toAllChannels = channels / (double)some.Length;
        var noise = toAllChannels * Noise.variances(records).Sum();
        var squares = records.Sum(record => record.Samples * record.Values.EnumerateRows().Sum(Statistics.Variance));
        var variance = toAllChannels * squares / records.Sum(record => record.Samples);
        if (noise > MaxNoise * MaxNoise * variance)
        {
            return "The data is mostly noise, or is sampled too slowly to show its motion. "
                + "Keep the part that moves with --from and --until or its frequencies with --band, or sample faster.";
        }

        var trainingMisfit = comparisons.SelectMany(c => c.Misfit.Take(c.Recorded.Training)).Average();
        var validationMisfit = comparisons.SelectMany(c => c.Misfit.Skip(c.Recorded.Training)).Average();
        var validationMotion = comparisons.SelectMany(c => c.Motion.Skip(c.Recorded.Training)).Average();
        double Error(double misfit, double motion) => Math.Sqrt(Math.Max(0, misfit - noise) / motion);
        var training = Error(trainingMisfit, variance);
        var validation = Error(validationMisfit, Math.Max(QuietMotion * QuietMotion * variance, validationMotion));
        if (training <= MaxTrainingError && validation <= MaxValidationError)
            return null;

        var symptom =
            training > MaxTrainingError
                ? $"The model misses the training data by {Text.percent(Scores.trainingError(comparisons))}."
                : $"The model misses the validation data by {Text.percent(Scores.validationError(comparisons))}.";
        return $"{symptom} {Diagnosis.Cause(learned, comparisons, records, training)}";
    }
}

using LOpInf.Mechanics;

namespace LOpInf.Learning;

/// <summary>Judges a model of any method by its simulations.</summary>
/// <param name="Errors">Null where the model cannot be simulated.</param>
/// <param name="Fault">Why the model is poor and what to try, or null where it is good.</param>
/// <param name="Remark">Why a model is good although an error is large, or null where none is.</param>
internal sealed record Verdict(ErrorsBeyondNoise? Errors, string? Fault, string? Remark = null)
{
    /// <summary>Beyond the noise. Other motion is predicted somewhat worse, and 15% is plain to see in a plot.</summary>
    public const double MaxTrainingError = 0.1;

    /// <summary>Validation comes last in a record, where a small error of frequency has had longest to grow.</summary>
    public const double MaxValidationError = 0.15;

    // One record may be worse than all together, but must not hide behind them.
    private const double MaxRecordError = 0.2;

    public static Verdict Of(Learned learned, Comparison[] comparisons, FitOptions options)
    {
        var sampled = ChannelChoice.subsample([.. Enumerable.Range(0, learned.Model.Channels.Length).Except(learned.Derived)]);
        var errors = BeyondNoise.errors(sampled, comparisons);
        var diagnosis = new Diagnosis(learned, comparisons, sampled, options);
        if (errors.Noise > BeyondNoise.MaxNoise)
            return new(errors, diagnosis.OfNoise());
        if (Symptom(errors, comparisons) is { } symptom)
            return new(errors, $"{symptom} {diagnosis.Cause(errors)}");
        if (learned.Tone is { Share: > MaxTrainingError } tone)
            return new(errors, diagnosis.OfTone(tone));

        var remark = RemarkOn(errors, comparisons, learned.Derived is not []);
        return learned.LeftOut switch
        {
            { ErrorBeyondNoise: > MaxValidationError, IsPlainer: false } test => new(errors, OfGap(test)),
            { ErrorBeyondNoise: > MaxValidationError } test => new(errors, null, $"{remark} {OfCurvedTrend(test)}".TrimStart()),
            _ => new(errors, null, remark),
        };
    }

    public static Verdict OfDivergence(FitOptions options) => new(null, Diagnosis.OfDivergence(options));

    private static string OfGap(LeftOut test) =>
        $"{test} So it cannot be trusted between the recorded values. Add records between them, or fit a narrower range.";

    private static string OfCurvedTrend(LeftOut test) =>
        "Every recorded value of the parameters is needed to fit their effect, so none was left to test the interpolation. "
            + $"Validate the model on a record at a further value, other than {ParameterLists.describe(test.Setting)}.";

    private static string? Symptom(ErrorsBeyondNoise errors, Comparison[] comparisons)
    {
        string Misses(string what, double error) =>
            $"The error on {what} is {Text.percent(error)} beyond the noise{errors.Scope}.";

        if (!(errors.Training <= MaxTrainingError))
            return Misses("the training data", errors.Training);
        if (!(errors.Validation <= MaxValidationError))
            return Misses("the validation data", errors.Validation);
        var (place, worst) = errors.OfRecords.Index().MaxBy(record => record.Item);
        return worst > MaxRecordError ? Misses(comparisons[place].Recorded.Record.Source, worst) : null;
    }

    private static string? RemarkOn(ErrorsBeyondNoise errors, Comparison[] comparisons, bool hasDerivatives)
    {
        var isTrainingLarge = Scores.trainingError(comparisons) > MaxTrainingError;
        var isValidationLarge = Scores.validationError(comparisons) > MaxValidationError;
        if (hasDerivatives && (isTrainingLarge || isValidationLarge))
        {
            return "The errors include the columns that are derivatives of others, in which differentiation amplifies the noise. "
                + "The verdict rests on the other columns' errors beyond the noise.";
        }

        var lateSize = Scores.validationSize(comparisons);
        var hasDiedAway = lateSize < BeyondNoise.QuietMotion;

        List<string> sentences = [];
        if (isTrainingLarge || (isValidationLarge && !hasDiedAway))
            sentences.Add($"The errors are large because of noise, which is {Text.percent(errors.Noise)} of what was recorded.");
        if (isValidationLarge && hasDiedAway)
        {
            sentences.Add(
                $"The validation error is large because the motion has died away by then, to {Text.percent(lateSize)} of its "
                    + "typical size, and the error is relative to that small motion."
            );
        }
        return sentences is [] ? null : $"{string.Join(' ', sentences)} The verdict rests on the errors beyond the noise.";
    }
}

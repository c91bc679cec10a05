using LOpInf.Mechanics;

namespace LOpInf.Learning;

internal static class Verdict
{
    private const double LargestGoodError = 0.25;

    /// <summary>Why a model is poor and what to try, or null where it is good.</summary>
    public static string? FaultOf(Comparison[] comparisons)
    {
        var (training, validation) = (Scores.trainingError(comparisons), Scores.validationError(comparisons));
        if (!(training <= LargestGoodError))
            return $"The model misses the training data by {100 * training:F0}%. Try another --rank or --method.";
        return validation > LargestGoodError
            ? $"The model misses the validation data by {100 * validation:F0}%. Try a longer record or a lower --rank."
            : null;
    }
}

using LOpInf.Mechanics;

namespace LOpInf.Learning;

/// <summary>Notes in a model what its simulations missed beyond the noise, by which its error bands are widened.</summary>
internal static class OwnError
{
    // Motion that is missed by all of its size is as unknown as it can be.
    private const double Total = 1;

    /// <summary>A model that cannot be simulated stays as it is.</summary>
    public static FitResult AddedTo(FitResult result)
    {
        if (result.ErrorBeyondNoise is null)
            return result;

        // The validation error is relative to the motion that is left by then, and this one to that of the whole records.
        var errors = result.Judged.Errors!;
        var lateSize = Math.Max(BeyondNoise.QuietMotion, Scores.validationSize(result.Comparisons));
        var model = result.Model;
        var error = double.Hypot(Math.Max(errors.Training, lateSize * errors.Validation), errors.Noise * NoiseInOutputs(result));
        double[] ofChannels = [.. Shares(model, result.Comparisons).Select(share => Math.Min(Total, share * error))];
        var perDistance = result.Learned.LeftOut is { } test ? Math.Min(Total, test.ErrorBeyondNoise) / test.Distance : 0;
        var uncertainty = (model.Uncertainty?.Value ?? Uncertainty.Of([], fitStep: 0)).WithErrors(ofChannels, perDistance);
        return result with { Learned = result.Learned with { Model = model.WithUncertainty(uncertainty) } };
    }

    /// <summary>
    /// The part of the noise that the offset and the shapes of a channel take up, by least squares on the records of one setting.
    /// No error beyond the noise shows it, and the samples of a projected model hold its output map fixed.
    /// </summary>
    private static double NoiseInOutputs(FitResult result)
    {
        var settings = result.Model.Variation?.Space.Recorded.Length ?? 1;
        return Math.Sqrt((1.0 + result.Model.Rank) * settings / result.Records.Sum(split => split.Training));
    }

    /// <summary>
    /// Each channel's relative error, over that of all in its unit. Very many count alike, which saves reading them once more.
    /// </summary>
    private static IEnumerable<double> Shares(Model model, Comparison[] comparisons)
    {
        var channels = model.Channels;
        if (channels.Length > ManyChannels.MaxDirect)
            return channels.Select(_ => 1.0);

        Discrepancy[][] ofRecords = [.. comparisons.Select(comparison => Validations.ofChannels(model, comparison))];
        Discrepancy[] sums = [.. channels.Select((_, i) => Discrepancy.Total(ofRecords.Select(record => record[i])))];
        var ofUnits = channels
            .Zip(sums)
            .GroupBy(pair => pair.First.Kind, pair => pair.Second)
            .ToDictionary(unit => unit.Key, unit => Discrepancy.Total(unit).Error);
        return channels
            .Zip(sums, (channel, sum) => sum.Error / ofUnits[channel.Kind])
            .Select(share => double.IsFinite(share) ? share : 1);
    }
}

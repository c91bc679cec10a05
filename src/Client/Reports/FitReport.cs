using LOpInf.Learning;
using LOpInf.Mechanics;

namespace LOpInf.Client;

/// <summary>The report.html of a fit.</summary>
internal static class FitReport
{
    private const int MostRecords = 4;
    private const int MostChannels = 3;
    private const int MostSingularValues = 60;
    private const string Time = "Time [s]";

    public static Page Of(FitSummary summary)
    {
        var result = summary.Result;
        var page = new Page($"Model of {string.Join(", ", result.Records.Select(r => Path.GetFileName(r.Record.Source)).Take(MostRecords))}")
            .Banner(result.Fault is null, $"Verdict: {result.Verdict}.", result.Fault ?? "The model retraces the training and the validation data.")
            .Figures(summary.Figures)
            .Paragraph("An error is the size of the difference between record and model, relative to the size of the recorded motion. "
                + "Each record is simulated once, from its opening samples alone.")
            .Heading("What was chosen").List(result.Learned.Choices)
            .Heading("Modes").Table(summary.ModeTable)
            .Paragraph("The first two columns are for small motion, without friction and other power laws. "
                + "The last two are for each mode alone, swinging as far as it did in training.");
        if (summary.Equations.Length > 0) page.Heading("Equations").Code(summary.Equations);

        if (result.Comparisons.Length > 1)
        {
            page.Heading("Errors of each record").Table(
            [
                ["Record", "Samples", "Training error", "Validation error"],
                .. result.Comparisons.Select(comparison => (result with { Comparisons = [comparison] }, comparison.Recorded.Record)).Select(row => new[]
                {
                    row.Record.Source, $"{row.Record.Samples}", FitSummary.Percent(row.Item1.TrainingError), FitSummary.Percent(row.Item1.ValidationError),
                }),
            ]);
        }
        foreach (var comparison in result.Comparisons.Take(MostRecords))
        {
            page.Heading(result.Records.Count > 1 ? $"Recorded and predicted: {Path.GetFileName(comparison.Recorded.Record.Source)}" : "Recorded and predicted");
            foreach (var channel in TellingChannels(result.Model)) page.Chart(History(comparison, channel));
            page.Chart(ErrorOverTime(comparison));
        }

        if (result.Learned.SingularValues.Length > 1) page.Heading("Basis").Chart(SingularValues(result));
        if (result.Learned.Losses.Count > 0) page.Heading("Training").Chart(Losses(result.Learned.Losses));
        return page;
    }

    /// <summary>The channels in which the leading coordinates show most.</summary>
    private static IEnumerable<int> TellingChannels(Model model) =>
        model.Basis.EnumerateColumns().Select(shape => shape.AbsoluteMaximumIndex()).Distinct().Take(MostChannels);

    private static (double, double, string)? Validation(SplitRecord split) =>
        split.Training < split.Record.Samples ? (split.Record.Times[split.Training], split.Record.Times[^1], "validation") : null;

    private static Chart History(Comparison comparison, int channel)
    {
        var record = comparison.Recorded.Record;
        return new(
            $"Channel {record.Channels[channel].Name}", Time, record.Channels[channel].Label,
            new("Recorded", Role.Data, record.Times, Operators.flat(record.Select([channel]).Values)),
            new("Model", Role.Model, record.Times, Operators.flat(comparison.Predicted.Select([channel]).Values)))
        { Shaded = Validation(comparison.Recorded) };
    }

    private static Chart ErrorOverTime(Comparison comparison)
    {
        var (times, motion) = (comparison.Recorded.Record.Times, comparison.Motion.Average());
        return new(
            "Error over all channels", Time, "Error [% of RMS motion]",
            new Curve("Error", Role.Model, times, [.. comparison.Misfit.Select(misfit => 100 * Math.Sqrt(misfit / motion))]))
        { Shaded = Validation(comparison.Recorded) };
    }

    private static Chart SingularValues(FitResult result)
    {
        double[] values = [.. result.Learned.SingularValues.Take(MostSingularValues).Select(value => value / result.Learned.SingularValues[0])];
        double[] numbers = [.. values.Select((_, k) => k + 1.0)];
        var rank = Math.Min(result.Model.Rank, values.Length);
        return new(
            "Singular values of the recorded motion", "Number", "Part of the first",
            new("In the model", Role.Kept, numbers[..rank], values[..rank]), new("Left out", Role.Dropped, numbers[rank..], values[rank..]))
        { Logarithmic = true };
    }

    private static Chart Losses(IReadOnlyList<Loss> losses)
    {
        double[] epochs = [.. losses.Select(loss => (double)loss.Epoch)];
        return new(
            "Loss: the residual of the equations of motion", "Epoch", "Part of the accelerations",
            new("Training", Role.Data, epochs, [.. losses.Select(loss => loss.Training)]),
            new("Validation", Role.Model, epochs, [.. losses.Select(loss => loss.Validation)]))
        { Logarithmic = true };
    }
}

using LOpInf.Learning;
using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Client;

/// <summary>The report.html of a fit.</summary>
internal static class FitReport
{
    private const int MostRecords = 4;

    /// <param name="longer">The same records with what came after --until, which is shown as test data.</param>
    public static Page Of(FitSummary summary, IReadOnlyList<Record>? longer = null, double? mass = null)
    {
        var result = summary.Result;
        var shown = result
            .Comparisons.Take(MostRecords)
            .Select((comparison, k) => Extended(result.Model, comparison, longer?[k]))
            .ToArray();
        var tested = shown
            .Select(
                (comparison, k) =>
                    new Comparison(
                        new(comparison.Recorded.Record, result.Records[k].Record.Samples),
                        comparison.Predicted,
                        comparison.Misfit,
                        comparison.Motion
                    )
            )
            .ToArray();
        var page = new Page(
            $"Model of {string.Join(", ", result.Records.Select(r => Path.GetFileName(r.Record.Source)).Take(MostRecords))}"
        )
            .Banner(
                result.Fault is null,
                $"Verdict: {result.Verdict}.",
                result.Fault ?? "The model retraces the training and the validation data."
            )
            .Figures([
                .. summary.Figures,
                .. Scores.validationError(tested) is >= 0 and var test
                    ? [("Test error", Text.percent(test))]
                    : Array.Empty<(string, string)>(),
            ])
            .Paragraph(
                "An error is the size of the difference between record and model, relative to the size of the recorded motion. "
                    + "Each record is simulated once, from its opening samples alone."
            );

        if (result.Comparisons.Length > 1)
            page.Heading("Errors of each record").Table(ErrorsOfRecords(result));
        foreach (var (k, comparison) in shown.Index())
        {
            var (split, whole) = (result.Records[k], comparison.Recorded.Record);
            var charts = new MotionCharts([new("Recorded", whole, 0), new("Model", comparison.Predicted, 1)])
            {
                Shades = Parts(split, whole),
            };
            var channels = MotionCharts.Telling(split.Record, k == 0 ? 3 : 1);
            page.Heading(
                    shown.Length > 1 ? $"Recorded and predicted: {Path.GetFileName(whole.Source)}" : "Recorded and predicted"
                )
                .Charts([.. channels.Select(charts.History), ErrorOverTime(comparison) with { Shades = charts.Shades }]);
            if (k > 0)
                continue;
            page.Heading("Spectra and phase portraits")
                .Charts(channels.Take(2).SelectMany(channel => new[] { charts.Spectrum(channel), charts.Portrait(channel) }));
            page.Section(
                "Backbone and damping of the dominant mode",
                [.. charts.Backbones(channels[0]), .. charts.AgainstEnergy(mass, result.Model.Quantity)]
            );
            page.Section("The field", Extremes(whole, channels[0]).SelectMany(time => FieldCharts.At(charts.Accounts, time)));
        }

        page.Heading("The model")
            .List(result.Learned.Choices)
            .Table(summary.ModeTable)
            .Paragraph(
                "The first two columns are for small motion, without friction and other power laws. "
                    + "The last two are for each mode alone, swinging as far as it did in training."
            );
        if (summary.Equations.Length > 0)
            page.Code(summary.Equations);
        if (result.Model.Channels.Length > 1)
            page.Charts([
                ModelCharts.SingularValues(result.Learned),
                ModelCharts.Shapes(result.Model, result.Records[0].Record.Channels),
            ]);
        if (shown.Length > 0)
            page.Charts([ModelCharts.Energy(result.Model, shown[0].Recorded.Record)]);
        return page.Charts([ModelCharts.Losses(result.Learned.Losses, result.Model.Method == "auto")]);
    }

    private static IEnumerable<string[]> ErrorsOfRecords(FitResult result) =>
        result
            .Comparisons.Select(comparison => (Alone: result with { Comparisons = [comparison] }, comparison.Recorded.Record))
            .Select(row =>
                new[]
                {
                    row.Record.Source,
                    $"{row.Record.Samples}",
                    FitSummary.Percent(row.Alone.TrainingError),
                    FitSummary.Percent(row.Alone.ValidationError),
                }
            )
            .Prepend(["Record", "Samples", "Training error", "Validation error"]);

    private static Comparison Extended(Model model, Comparison comparison, Record? longer)
    {
        try
        {
            return longer?.Samples > comparison.Recorded.Record.Samples
                ? Scores.compare(model, new(longer, comparison.Recorded.Training))
                : comparison;
        }
        catch (RunException)
        {
            return comparison;
        }
    }

    private static Shade[] Parts(SplitRecord split, Record whole)
    {
        var (end, seen) = (split.Record.Times[Math.Clamp(split.Training, 1, split.Record.Samples) - 1], split.Record.Times[^1]);
        return
        [
            .. new Shade[] { new(end, seen, "validation"), new(seen, whole.Times[^1], "test") }.Where(shade =>
                shade.To > shade.From
            ),
        ];
    }

    /// <summary>When a channel is furthest out, in the first and in the last quarter.</summary>
    private static IEnumerable<double> Extremes(Record record, int channel)
    {
        var values = Operators.flat(record.Select([channel]).Values);
        var (mean, quarter) = (values.Average(), record.Samples / 4);
        return new[] { 0, record.Samples - quarter }.Select(first =>
            record.Times[Enumerable.Range(first, quarter).MaxBy(k => Math.Abs(values[k] - mean))]
        );
    }

    private static Chart ErrorOverTime(Comparison comparison)
    {
        var (times, motion) = (comparison.Recorded.Record.Times, comparison.Motion.Average());
        return new(
            "Error over all channels",
            MotionCharts.Time,
            "Error [% of RMS motion]",
            new Curve("Error", 4, Stroke.Line, times, [.. comparison.Misfit.Select(misfit => 100 * Math.Sqrt(misfit / motion))])
        );
    }
}

using LOpInf.Learning;
using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Reports;

/// <summary>The report.html of a fit.</summary>
internal static class FitReport
{
    // These keep the page at a few megabytes. The first record is shown in detail, and the others by one channel.
    private const int MaxRecords = 4;
    private const int HistoriesOfFirstRecord = 3;
    private const int SpectraOfFirstRecord = 2;

    /// <param name="uncut">The same records with what came after --until, which is shown as test data.</param>
    /// <param name="mass">Of the whole structure, in kg.</param>
    public static Page Of(FitSummary summary, IReadOnlyList<Record>? uncut = null, double? mass = null)
    {
        var result = summary.Result;
        Comparison[] shown =
        [
            .. result.Comparisons.Take(MaxRecords).Select((comparison, k) => WithTestPart(result.Model, comparison, uncut?[k])),
        ];
        var firstFree = shown.FirstOrDefault(comparison => comparison.Recorded.Record.Inputs is null);

        var page = Head(summary, TestError(result, shown));
        if (result.Comparisons.Length > 1)
            page.Heading("Errors of each record").Table(ErrorsOfRecords(result));
        foreach (var (k, comparison) in shown.Index())
        {
            var whole = comparison.Recorded.Record;
            var charts = ComparisonCharts.Motion(comparison) with { Shades = HeldOutParts(result.Records[k], whole) };
            var channels = MotionCharts.MainChannels(result.Records[k].Record, k == 0 ? HistoriesOfFirstRecord : 1);
            page.Heading("Recorded and predicted" + (shown.Length > 1 ? $": {ComparisonCharts.NameOf(whole)}" : ""));
            page.Charts([.. MotionCharts.Inputs(whole), .. channels.Select(charts.History)]);
            if (k == 0)
                page.Charts(ComparisonCharts.Detail(comparison, channels[0]));
            page.Charts([ComparisonCharts.ErrorOverTime(comparison) with { Shades = charts.Shades }]);
            if (comparison == firstFree)
                AddFreeDecay(page, result.Model.For(whole), charts, channels, mass);
            else if (k == 0)
                page.Section("Spectra", ComparisonCharts.Spectra(comparison, [.. channels.Take(SpectraOfFirstRecord)]));
        }
        ComparisonCharts.AddFrequencyResponses(page, result.Model, result.Comparisons);
        AddModel(page, summary, firstFree?.Recorded.Record);
        return page;
    }

    private static Page Head(FitSummary summary, double testError)
    {
        var result = summary.Result;
        var sources = result.Records.Take(MaxRecords).Select(split => Path.GetFileName(split.Record.Source));
        var figures = summary.KeyFigures.ToList();
        if (testError >= 0)
            figures.Add(("Test error", Text.percent(testError)));
        return new Page($"{ResultKind.Fit.TitleStart}{string.Join(", ", sources)}")
            .Banner(
                result.Fault is null,
                $"Verdict: {result.Verdict}.",
                result.Fault ?? result.Judged.Remark ?? "The model reproduces the training and the validation data."
            )
            .KeyFigures(figures)
            .Paragraph(ComparisonCharts.WhatErrorsAre);
    }

    private static void AddFreeDecay(Page page, Model model, MotionCharts charts, int[] channels, double? mass)
    {
        page.Heading("Spectra and phase portraits").Charts(charts.SpectraAndPortraits(channels.Take(SpectraOfFirstRecord)));
        page.Section(
            "Backbone and damping of the dominant mode",
            [
                .. BackboneCharts.AgainstAmplitude(charts.Series, model, channels[0]),
                .. BackboneCharts.AgainstEnergy(charts.Series, mass),
            ]
        );
        page.Section(
            "Deflection shapes",
            PeakTimes(charts.Data, channels[0]).SelectMany(time => FieldCharts.At(charts.Series, time))
        );
    }

    /// <param name="simulated">A record of free motion that the model can be simulated on, if there is one.</param>
    private static void AddModel(Page page, FitSummary summary, Record? simulated)
    {
        var learned = summary.Result.Learned;
        var model = learned.Model;
        page.Heading("The model")
            .List(learned.Choices)
            .Table(summary.Modes.Table)
            .Paragraph(
                "The first two columns are for small motion, without friction and other power laws. "
                    + "The last two are for each mode alone, at its largest amplitude in training. "
                    + summary.Modes.Caption
            );
        if (summary.Structure.Lines is [_, ..] lines)
            page.List(lines);
        if (summary.Equations.Length > 0)
            page.Code(summary.Equations);
        page.Charts(ParameterCharts.Of(model));

        // Singular values say nothing of the rank where modes outnumber channels.
        if (model.Channels.Length > 1 && model.Channels.Length >= model.Rank)
            page.Charts([ModelCharts.SingularValues(learned)]);
        if (model.Channels.Length > 1)
            page.Charts([ModelCharts.Shapes(model, summary.Result.Records[0].Record.Channels)]);
        if (simulated is not null)
            page.Charts([ModelCharts.Energy(model, simulated)]);
        page.Charts([ModelCharts.Losses(learned.Losses, model.Provenance.Method)]);
    }

    private static IEnumerable<string[]> ErrorsOfRecords(FitResult result)
    {
        yield return ["Record", "Samples", "Training error", "Validation error", "Beyond the noise"];
        foreach (var (comparison, beyondNoise) in result.Comparisons.Zip(result.Judged.Errors!.OfRecords))
        {
            var record = comparison.Recorded.Record;
            yield return
            [
                record.Source + ParameterLists.suffix(record.Parameters),
                $"{record.Samples}",
                TextTables.Percent(Scores.trainingError([comparison])),
                TextTables.Percent(Scores.validationError([comparison])),
                TextTables.Percent(beyondNoise),
            ];
        }
    }

    /// <summary>The comparison over the uncut record, where that is longer and the model can be simulated so far.</summary>
    private static Comparison WithTestPart(Model model, Comparison comparison, Record? uncut)
    {
        var fitted = comparison.Recorded;
        try
        {
            return uncut?.Samples > fitted.Record.Samples ? Scores.compare(model, new(uncut, fitted.Training)) : comparison;
        }
        catch (RunException)
        {
            return comparison;
        }
    }

    /// <summary>Over the samples that the fit never saw. NaN where there are none.</summary>
    private static double TestError(FitResult result, Comparison[] shown)
    {
        static Comparison SplitAfterFit(Comparison whole, SplitRecord fitted) =>
            new(new(whole.Recorded.Record, fitted.Record.Samples), whole.Predicted, whole.Misfit, whole.Motion);

        return Scores.validationError([.. shown.Zip(result.Records, SplitAfterFit)]);
    }

    private static Shade[] HeldOutParts(SplitRecord fitted, Record whole)
    {
        var times = fitted.Record.Times;
        var trainingEnd = times[Math.Clamp(fitted.Training, 1, times.Length) - 1];
        Shade[] parts = [new(trainingEnd, times[^1], "validation"), new(times[^1], whole.Times[^1], "test")];
        return [.. parts.Where(part => part.To > part.From)];
    }

    /// <summary>When a channel is furthest out, in the first and in the last quarter.</summary>
    private static double[] PeakTimes(Record record, int channel)
    {
        var values = MotionCharts.ValuesOf(record, channel);
        var mean = values.Average();
        var quarter = record.Samples / 4;
        double PeakFrom(int first) => record.Times[Enumerable.Range(first, quarter).MaxBy(k => Math.Abs(values[k] - mean))];

        return [PeakFrom(0), PeakFrom(record.Samples - quarter)];
    }
}

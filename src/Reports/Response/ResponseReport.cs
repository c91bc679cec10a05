using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Mechanics;

namespace LOpInf.Reports;

/// <summary>What `lopinf response` found, for its files and the terminal.</summary>
internal sealed class ResponseReport(ResponseCurves curves)
{
    private readonly string driven = curves.Excitation.Driven.Name;
    private readonly string observed = curves.Excitation.Observed.Name;

    private string? FoldRemark =>
        curves.Levels.Any(level => level.Folds.Length > 0)
            ? "At a fold the curve turns back, so a slow sweep in that direction jumps to another amplitude."
            : null;

    private string ForceKey => curves.Scale is null ? "relative_force" : "force";

    public OutputFile[] Tables() =>
        [OutputFile.OfRows("response.csv", ResponseRows()), OutputFile.OfRows(ResultFolder.BackboneName, BackboneRows())];

    public JsonObject ToJson() =>
        new()
        {
            ["force_at"] = driven,
            ["observed"] = observed,
            ["parameters"] = Json.Of(curves.Excitation.Response.Setting),
            ["scale"] = ForcedResponse.explainScale(curves),
            ["median_misfit"] = Json.Finite(curves.MedianMisfit),
            ["levels"] = Json.Array(curves.Levels, level => new JsonObject
            {
                [ForceKey] = level.Force,
                ["peak_amplitude"] = level.Peak.Amplitude,
                ["peak_frequency_hz"] = level.Peak.Frequency,
                ["peaks"] = Json.Array(level.Peaks, peak => Describe(peak, "stable", peak.IsStable)),
                ["folds"] = Json.Array(level.Folds, fold => Describe(fold.At, "sweep", fold.EndsRisingSweep ? "up" : "down")),
                ["median_misfit"] = Json.Finite(level.MedianMisfit),
                ["harmonics"] = level.Harmonics,
                ["enough_harmonics"] = level.IsResolved,
            }),
            ["backbone_half_widths_hz"] = Json.Array(curves.BackboneHalfWidths, width => Json.Finite(width)),
        };

    public Page ToPage()
    {
        var setting = ParameterLists.suffix(curves.Excitation.Response.Setting);
        var cause = curves.Excitation.Response.HasInputs ? "the input" : "a force at";
        var page = new Page($"{ResultKind.Response.TitleStart}{observed} to {cause} {driven}{setting}");
        if (ForcedResponse.extrapolation(curves) is { } extrapolation)
            page.Banner(good: false, "Beyond the data.", extrapolation.Value);
        if (ForcedResponse.truncation(curves) is { } truncation)
            page.Banner(good: false, "Too few harmonics.", truncation.Value);
        page.Paragraph(ForcedResponse.explain(curves)).Table(Overview(hasHarmonics: false));
        if (FoldRemark is { } remark)
            page.Hint(remark);
        return page.Charts([ResponseCharts.Amplitude(curves)])
            .Hint(
                $"Solid lines are stable, and dashed lines unstable.{(curves.Measured.Length > 0 ? " Circles are measured." : "")} "
                    + "The backbone is the free motion without damping. Where it loops, a harmonic meets a higher mode."
            )
            .Charts([ResponseCharts.Phase(curves)]);
    }

    public override string ToString()
    {
        var misfit = double.IsFinite(curves.MedianMisfit)
            ? $"Over all measured points, the median misfit is {Text.percent(curves.MedianMisfit)}.\n"
            : "";
        var drive = curves.Excitation.Response.HasInputs ? $"The input {driven} drives the model" : $"The force acts at {driven}";
        var where = $"{drive}, and {observed} is observed.";
        var explanation = ForcedResponse.explain(curves);
        var folds = FoldRemark is null ? "" : $"{FoldRemark}\n";
        return $"{TextTables.Aligned(Overview(hasHarmonics: true))}{folds}{misfit}\n{where} {explanation}";
    }

    private static string[] Cells(Steady point) =>
        [$"{point.Frequency}", $"{point.Amplitude}", $"{point.Phase}", point.IsStable ? "1" : "0", $"{point.Mean}"];

    private static JsonObject Describe(Steady point, string key, JsonNode value) =>
        new()
        {
            ["frequency_hz"] = point.Frequency,
            ["amplitude"] = point.Amplitude,
            [key] = value,
        };

    /// <summary>Its peaks by frequency. A curve that rises to an end of the range has its highest point there.</summary>
    private static Steady[] PeaksOf(ResponseLevel level) =>
        [.. level.Peaks.Prepend(level.Peak).Distinct().OrderBy(peak => peak.Frequency)];

    /// <summary>A row for each level, and more where it has several peaks or folds.</summary>
    private string[][] Overview(bool hasHarmonics)
    {
        var hasFolds = FoldRemark is not null;
        string[] Folds(ResponseLevel level, bool isRising) =>
            level.Folds.Where(fold => fold.EndsRisingSweep == isRising).Select(fold => $"{fold.At.Frequency:G5}").ToArray()
                is [_, ..] some ? some : ["none"];

        var force = curves.Scale is null ? "Force, relative to the largest" : new Channel("Force", curves.Excitation.Unit).Label;
        var peak = new Channel("Peak amplitude", curves.Excitation.Observed.Unit).Label;
        (string Header, bool IsShown, Func<ResponseLevel, string[]> Cells)[] all =
        [
            (force, true, level => [$"{level.Force:G4}"]),
            (peak, true, level => [.. PeaksOf(level).Select(point => $"{point.Amplitude:G4}")]),
            ("At [Hz]", true, level => [.. PeaksOf(level).Select(point => $"{point.Frequency:G5}")]),
            ("Fold, sweep up [Hz]", hasFolds, level => Folds(level, isRising: true)),
            ("Fold, sweep down [Hz]", hasFolds, level => Folds(level, isRising: false)),
            ("Unstable branch", true, level => [level.HasUnstablePart ? "yes" : "no"]),
            ("Harmonics", hasHarmonics, level => [$"{level.Harmonics}"]),
            ("Median amplitude misfit", curves.Measured.Length > 0, level => [TextTables.Percent(level.MedianMisfit)]),
        ];
        var columns = Array.FindAll(all, column => column.IsShown);
        IEnumerable<string[]> RowsOf(ResponseLevel level)
        {
            var cells = Array.ConvertAll(columns, column => column.Cells(level));
            return Enumerable
                .Range(0, cells.Max(column => column.Length))
                .Select(row => Array.ConvertAll(cells, column => column.ElementAtOrDefault(row) ?? ""));
        }

        return [[.. columns.Select(column => column.Header)], .. curves.Levels.SelectMany(RowsOf)];
    }

    private IEnumerable<string?[]> ResponseRows()
    {
        yield return [ForceKey, "branch", "frequency_hz", "amplitude", "phase_degrees", "stable", "mean"];
        foreach (var level in curves.Levels)
            foreach (var (k, branch) in level.Branches.Index())
                foreach (var point in branch)
                    yield return [$"{level.Force}", $"{k + 1}", .. Cells(point)];
    }

    private IEnumerable<string?[]> BackboneRows()
    {
        yield return ["frequency_hz", "amplitude"];
        foreach (var point in curves.Backbone)
            yield return [$"{point.Frequency}", $"{point.Amplitude}"];
    }
}

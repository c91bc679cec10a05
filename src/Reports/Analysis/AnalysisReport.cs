using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Mechanics;

namespace LOpInf.Reports;

/// <summary>What `lopinf analyze` found, for the terminal and as a page of the main channels.</summary>
/// <param name="analyses">Of the records of free motion.</param>
/// <param name="forced">Of the others, or null where there are none.</param>
/// <param name="mass">Of the whole structure, in kg. Without it, the analyses' energies are per unit of mass.</param>
internal sealed class AnalysisReport(IReadOnlyList<DecayAnalysis> analyses, ForcedAnalysis? forced, double? mass)
{
    // These keep the page at a few megabytes, and its legends readable. The tables have everything.
    private const int MaxRecords = 4;
    private const int MaxHistories = 2;
    private const int MaxBackbones = 4;

    public IEnumerable<string> Warnings =>
        analyses
            .Where(analysis => analysis.DominantMode is [])
            .Select(analysis =>
                $"{analysis.Analysed.Source}: no vibration of four cycles stands out from the noise, so it has no backbone. "
                + "Try another part of it, other frequencies or other channels."
            )
            .Concat(forced?.Warnings ?? []);

    public OutputFile[] Tables =>
        [.. forced is null ? [] : new[] { forced.Table }, .. HasDecays ? AnalysisTables.Of(analyses) : []];

    private bool HasDecays => analyses.Count > 0;

    /// <summary>The dominant mode of each record, from the start of its decay to the end.</summary>
    private string[][] Overview => [["Record", Chart.FrequencyLabel, "Damping ratio"], .. analyses.Select(OverviewRow)];

    public override string ToString()
    {
        string[][]?[] overviews = [forced?.Overview, HasDecays ? Overview : null];
        return string.Join('\n', overviews.OfType<string[][]>().Select(TextTables.Aligned));
    }

    public JsonObject ToJson() =>
        new()
        {
            ["records"] = Json.Array(analyses, analysis => new JsonObject
            {
                ["source"] = analysis.Analysed.Source,
                ["dominant_mode"] = Json.Array(analysis.DominantMode, point => new JsonObject
                {
                    ["time"] = point.Cycle.Time,
                    ["kinetic_energy"] = Json.Finite(point.KineticEnergy),
                    ["frequency_hz"] = Json.Finite(point.Cycle.Frequency),
                    ["damping_ratio"] = Json.Finite(point.Cycle.DampingRatio),
                }),
            }),
            ["levels"] = forced?.ToJson() ?? [],
        };

    public Page ToPage(IEnumerable<Record> records)
    {
        var names = records.Take(MaxRecords).Select(record => Path.GetFileName(record.Source));
        var page = new Page($"{ResultKind.Analysis.TitleStart}{string.Join(", ", names)}");
        forced?.AddTo(page);
        if (HasDecays)
            AddDecays(forced is null ? page : page.Heading("Free motion"));
        return page;
    }

    private void AddDecays(Page page)
    {
        page.Table(Overview)
            .Paragraph(
                "Frequency and damping are those of the strongest mode, from the start of the decay to its end. "
                    + "To see another mode, keep its frequencies with --band."
            );
        foreach (var analysis in analyses.Take(MaxRecords))
        {
            var record = analysis.Analysed;
            var charts = new MotionCharts([new("Recorded", record, Palette.Blue)]);
            var main = MotionCharts.MainChannels(record, MaxHistories);
            var alike = ChannelChoice.spreadBySize(MaxBackbones, record, record.Channels[main[0]].Unit);
            page.Section(
                analyses.Count > 1 ? NameOf(analysis) : "Motion",
                [.. main.Select(charts.History), .. charts.SpectraAndPortraits(main)]
            );
            page.Section(
                "Backbone and damping",
                [
                    .. BackboneCharts.AgainstAmplitude(charts.Series, alike),
                    .. BackboneCharts.AgainstEnergy(charts.Series, mass, _ => analysis.DominantMode),
                ]
            );
        }
    }

    private static string NameOf(DecayAnalysis analysis) => Path.GetFileName(analysis.Analysed.Source);

    private static string[] OverviewRow(DecayAnalysis analysis) =>
        analysis.DominantMode is [{ Cycle: var first }, .., { Cycle: var last }]
            ?
            [
                NameOf(analysis),
                $"{first.Frequency:G5} to {last.Frequency:G5}",
                $"{Text.percent(first.DampingRatio)} to {Text.percent(last.DampingRatio)}",
            ]
            : [NameOf(analysis), "none", "none"];
}

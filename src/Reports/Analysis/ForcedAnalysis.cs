using System.Numerics;
using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Mechanics;
using MathNet.Numerics.Statistics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Reports;

/// <summary>What `lopinf analyze` found in forced records: their frequency responses and coherence, by level.</summary>
internal sealed class ForcedAnalysis
{
    // These keep the page at a few megabytes, and its legends readable. The table has everything.
    private const int MaxRecords = 2;
    private const int MaxChannels = 3;
    private const int MaxLevels = 7;
    private const int MaxResonances = 8;

    private readonly Record[] records;
    private readonly FrequencyResponse[] levels;

    /// <param name="records">With inputs, and only the channels to analyse.</param>
    public ForcedAnalysis(Record[] records)
    {
        this.records = records;
        levels = [.. Levels.ofRecords(records).Select(level => FrequencyResponses.measured(records, level))];
        if (levels is [] || records.Any(Coverage.isMostlyGaps))
        {
            var source = (records.FirstOrDefault(Coverage.isMostlyGaps) ?? records[0]).Source;
            throw new InputException(
                $"{source}: it has too few samples, or too long gaps, for a frequency response. "
                    + $"Give at least {Levels.MinSamples} in a row, from where the inputs begin to act."
            );
        }
    }

    public IEnumerable<string> Warnings =>
        levels
            .Where(level => level.Lines is [])
            .Select(level =>
                $"{SourcesOf(level).First()}: its inputs move together, so their frequency responses cannot be told apart. "
                + "Drive them with different signals, or name only one."
            );

    public string[][] Overview =>
        [["Level", "Averages", "Band [Hz]", "Coherence", "Resonances [Hz]"], .. levels.Select(OverviewRow)];

    public OutputFile Table =>
        OutputFile.OfRows(
            "frequency-response.csv",
            levels.SelectMany(Rows).Prepend(["level", "channel", "input", "frequency_hz", "magnitude", "phase_deg", "coherence"])
        );

    public JsonArray ToJson() =>
        Json.Array(levels, level => new JsonObject
        {
            ["sources"] = Json.Array(SourcesOf(level), source => source),
            ["inputs"] = Json.Array(level.Inputs.Zip(level.Level.Sizes), input => new JsonObject
            {
                ["name"] = input.First.Name,
                ["unit"] = input.First.Unit,
                [level.Level.AreBlows ? "peak" : "rms"] = input.Second,
            }),
            ["averages"] = level.Averages,
            ["coherence"] = Json.Finite(MedianCoherence(level)),
            ["resonances_hz"] = Json.Array(Resonances.highest(MaxResonances, level), frequency => frequency),
        });

    public void AddTo(Page page)
    {
        page.Table(Overview)
            .Paragraph(
                "Records and blows of about the same strength are averaged into one level. A linear structure has the same "
                    + "response at every level. Coherence is the part of the motion that the inputs explain linearly: it falls "
                    + "with noise, with nonlinearity, and at peaks that are too sharp for the length of the record."
            );
        var main = MotionCharts.MainChannels(records[0], MaxChannels);
        var stride = (int)Math.Ceiling(levels.Length / (double)MaxLevels);
        FrequencyResponse[] shown = [.. levels.Where((_, k) => k % stride == 0)];
        foreach (var channel in main)
        {
            var name = records[0].Channels[channel].Name;
            page.Section($"Frequency response of {name}", FrequencyResponseCharts.ByLevel(shown, channel));
        }
        foreach (var record in records.Take(MaxRecords))
        {
            var motion = new MotionCharts([new("Recorded", record, Palette.Blue)]);
            var drive = new MotionCharts([new("Recorded", record.Inputs, Palette.Green)]);
            page.Section(
                Path.GetFileName(record.Source),
                [.. MotionCharts.Inputs(record), motion.History(main[0]), drive.Spectrum(0), motion.Spectrum(main[0])]
            );
        }
    }

    private static double MedianCoherence(FrequencyResponse level) =>
        level.Lines.SelectMany(line => line.Coherence).Where(double.IsFinite).Median();

    private static string[] OverviewRow(FrequencyResponse level)
    {
        string[] head = [FrequencyResponseCharts.NameOf(level), $"{level.Averages}"];
        if (level.Lines is [])
            return [.. head, "none", "none", "none"];
        var resonances = Resonances.highest(MaxResonances, level).Select(frequency => $"{frequency:G4}");
        return
        [
            .. head,
            $"{level.Lines[0].Frequency:G4} to {level.Lines[^1].Frequency:G4}",
            $"{MedianCoherence(level):F3}",
            string.Join(", ", resonances.DefaultIfEmpty("none")),
        ];
    }

    /// <summary>In single precision, which halves the file.</summary>
    private static IEnumerable<string?[]> Rows(FrequencyResponse level, int place) =>
        from channel in level.Channels.Index()
        from input in level.Inputs.Index()
        from line in level.Lines
        let value = line.Response[channel.Index, input.Index]
        where Complex.IsFinite(value)
        select new[]
        {
            $"{place + 1}",
            channel.Item.Label,
            input.Item.Label,
            $"{line.Frequency}",
            $"{(float)value.Magnitude}",
            $"{(float)FrequencyResponseCharts.Degrees(value)}",
            $"{(float?)Json.Finite(line.Coherence[channel.Index])}",
        };

    private IEnumerable<string> SourcesOf(FrequencyResponse level) =>
        level.Level.Stretches.Select(stretch => records[stretch.Place].Source).Distinct();
}

using System.Text;
using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Mechanics;

namespace LOpInf.Reports;

/// <summary>What `lopinf validate` found, for summary.json, the terminal and the head of the report.</summary>
internal sealed class ValidationSummary(Validation validation)
{
    // So many channels of a record fit on a screen. The JSON has them all.
    private const int MaxChannels = 8;

    public Validation Validation => validation;

    /// <summary>What was cut from the records.</summary>
    public IReadOnlyList<string> Notes => validation.Notes;

    public IEnumerable<string> Warnings => validation.Warnings;

    public IEnumerable<string> Failures => validation.Failed.Select(failure => $"{failure.Item1.Source}: {failure.Item2}");

    public (string Name, string Value)[] KeyFigures =>
        [
            ("Error", TextTables.Percent(validation.Error)),
            ("Beyond the noise", TextTables.Percent(BeyondNoise?.Whole) + BeyondNoise?.Scope),
            ("Peak error", TextTables.Percent(validation.PeakError)),
        ];

    /// <summary>A header, then a row for each record.</summary>
    public string[][] RecordTable =>
        [
            ["Record", "Samples", "Error", "Beyond the noise", "Peak error"],
            .. validation.Records.Select(RowOf),
        ];

    /// <summary>Null where a record's channels all have a row.</summary>
    public string? ChannelCaption =>
        validation.Records[0].Channels.Length is > MaxChannels and var count
            ? $"These are the {MaxChannels} of {count} channels that add most to the error."
            : null;

    private ErrorsBeyondNoise? BeyondNoise => validation.BeyondNoise?.Value;

    /// <summary>A header, then a row for each channel of a record.</summary>
    public static string[][] ChannelTable(ValidatedRecord one)
    {
        var shown = one.OfChannels.Index().OrderByDescending(channel => channel.Item.Misfit).Take(MaxChannels);
        string[] RowOf(int channel, Discrepancy sums) =>
            [
                one.Record.Channels[channel].Label,
                TextTables.Percent(sums.Error),
                $"{one.Rms(sums.Misfit):G3}",
                $"{one.Rms(sums.Motion):G3}",
            ];

        return
        [
            ["Channel", "Error", "RMS error", "RMS motion"],
            .. shown.OrderBy(channel => channel.Index).Select(channel => RowOf(channel.Index, channel.Item)),
        ];
    }

    public JsonObject ToJson() =>
        new()
        {
            ["error"] = Json.Finite(validation.Error),
            ["error_beyond_noise"] = Json.Finite(BeyondNoise?.Whole ?? double.NaN),
            ["peak_error"] = Json.Finite(validation.PeakError),
            ["notes"] = Json.Array(Notes, note => note),
            ["records"] = Json.Array(validation.Records, Describe),
        };

    public override string ToString()
    {
        var text = new StringBuilder(TextTables.Named(KeyFigures));
        if (validation.Records.Length > 1)
            text.Append('\n').Append(TextTables.Aligned(RecordTable));
        foreach (var one in validation.Validated)
            text.Append($"\n{one.Record.Source}\n").Append(TextTables.Aligned(ChannelTable(one)));
        return text.Append(validation.Validated.Length > 0 ? ChannelCaption : null).ToString().TrimEnd();
    }

    private static string[] ErrorCells(ValidatedRecord? one) =>
        one is null
            ? ["diverged", "none", "none"]
            :
            [
                TextTables.Percent(one.Total.Error),
                TextTables.Percent(one.BeyondNoise.Whole),
                TextTables.Percent(one.Total.PeakError),
            ];

    private static JsonArray DescribeChannels(ValidatedRecord one) =>
        Json.Array(one.Record.Channels.Zip(one.OfChannels), pair => new JsonObject
        {
            ["name"] = pair.First.Name,
            ["unit"] = pair.First.Unit,
            ["error"] = Json.Finite(pair.Second.Error),
            ["rms_error"] = Json.Finite(one.Rms(pair.Second.Misfit)),
            ["rms_motion"] = Json.Finite(one.Rms(pair.Second.Motion)),
        });

    private string[] RowOf(Record record) =>
        [record.Source + ParameterLists.suffix(record.Parameters), $"{record.Samples}", .. ErrorCells(ResultOf(record))];

    private ValidatedRecord? ResultOf(Record record) => validation.ResultOf(record)?.Value;

    private JsonObject Describe(Record record)
    {
        var one = ResultOf(record);
        return new()
        {
            ["source"] = record.Source,
            ["samples"] = record.Samples,
            ["from"] = record.Times[0],
            ["until"] = record.Times[^1],
            ["parameters"] = Json.Of(record.Parameters),
            ["error"] = Json.Finite(one?.Total.Error ?? double.NaN),
            ["error_beyond_noise"] = Json.Finite(one?.BeyondNoise.Whole ?? double.NaN),
            ["peak_error"] = Json.Finite(one?.Total.PeakError ?? double.NaN),
            ["noise"] = Json.Finite(one?.BeyondNoise.Noise ?? double.NaN),
            ["warnings"] = Json.Array(one?.Warnings ?? [], warning => warning),
            ["reason"] = validation.FailureOf(record)?.Value,
            ["channels"] = one is null ? [] : DescribeChannels(one),
        };
    }
}

using System.Text;
using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Learning;
using LOpInf.Mechanics;

namespace LOpInf.Client;

/// <summary>What a fit found, for summary.json, the terminal and the head of the report.</summary>
internal sealed class FitSummary(FitResult result)
{
    private readonly Mode[] modes = Modes.ofModel(result.Model);

    public FitResult Result => result;

    public (string Name, string Value)[] Figures =>
    [
        ("Method", result.Model.Method),
        ("Rank", $"{result.Model.Rank}"),
        ("Training error", Percent(result.TrainingError)),
        ("Validation error", Percent(result.ValidationError)),
    ];

    /// <summary>A header, then a row for each mode.</summary>
    public string[][] ModeTable =>
    [
        ["Mode", "Frequency [Hz]", "Damping ratio"],
        .. modes.Select((mode, k) => new[] { $"{k + 1}", mode.Frequency > 0 ? $"{mode.Frequency:G6}" : "unstable", Percent(mode.DampingRatio) }),
    ];

    public static string Percent(double? part) => part switch
    {
        null => "none",
        >= 1 => $"{100 * part:F0}%",
        > -1e-6 and < 1e-6 and not 0 => "under 0.0001%",
        _ => $"{100 * part:G3}%",
    };

    public JsonObject ToJson() => new()
    {
        ["method"] = result.Model.Method,
        ["rank"] = result.Model.Rank,
        ["training_error"] = result.TrainingError,
        ["validation_error"] = result.ValidationError,
        ["verdict"] = result.Verdict,
        ["reason"] = result.Fault,
        ["choices"] = Json.Array(result.Learned.Choices, choice => choice),
        ["modes"] = Json.Array(modes, mode => new JsonObject { ["frequency_hz"] = mode.Frequency, ["damping_ratio"] = mode.DampingRatio }),
        ["records"] = Json.Array(result.Records, split => new JsonObject
        {
            ["source"] = split.Record.Source,
            ["samples"] = split.Record.Samples,
            ["training_samples"] = split.Training,
            ["step"] = split.Record.Step,
        }),
    };

    public override string ToString()
    {
        var text = new StringBuilder().AppendLine($"{"Verdict",-18}{result.Verdict}");
        if (result.Fault is not null) text.AppendLine($"{"Reason",-18}{result.Fault}");
        foreach (var (name, value) in Figures) text.AppendLine($"{name,-18}{value}");
        text.AppendLine().AppendJoin('\n', result.Learned.Choices).AppendLine().AppendLine();
        var table = ModeTable;
        var widths = table[0].Select((_, column) => table.Max(row => row[column].Length)).ToArray();
        foreach (var row in table) text.AppendJoin("   ", row.Zip(widths, (cell, width) => cell.PadLeft(width))).AppendLine();
        return text.ToString();
    }
}

using System.Text;
using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Learning;
using LOpInf.Mechanics;

namespace LOpInf.Reports;

/// <summary>What a fit found, for summary.json, the terminal and the head of the report.</summary>
internal sealed class FitSummary(FitResult result)
{
    private readonly Mode[] modes = Modes.ofModel(result.Model);

    public FitResult Result => result;

    /// <summary>Empty where they are too long to read.</summary>
    public string[] Equations { get; } = Mechanics.Equations.ofModel(result.Model);

    public StructureSummary Structure { get; } = new(result.Model);

    public (string Name, string Value)[] KeyFigures =>
    [
        ("Method", result.Model.Provenance.Method),
        ("Rank", $"{result.Model.Rank}"),
        ("Training error", TextTables.Percent(result.TrainingError)),
        ("Validation error", TextTables.Percent(result.ValidationError)),
        ("Beyond the noise", BeyondNoise),
    ];

    /// <summary>A header, then a row for each mode.</summary>
    public string[][] ModeTable =>
    [
        ["Mode", "Frequency [Hz]", "Damping ratio", "At full amplitude [Hz]", "Damping at full amplitude"],
        .. modes.Select((mode, k) => (string[])[$"{k + 1}", .. Cells(mode.Linear), .. Cells(mode.Large)]),
    ];

    private string BeyondNoise =>
        result.Judged.Errors is { } errors
            ? $"{TextTables.Percent(errors.Training)} in training, "
                + $"{TextTables.Percent(errors.Validation)} in validation{errors.Scope}"
            : "none";

    public JsonObject ToJson() => new()
    {
        ["method"] = result.Model.Provenance.Method,
        ["rank"] = result.Model.Rank,
        ["training_error"] = result.TrainingError,
        ["validation_error"] = result.ValidationError,
        ["training_error_beyond_noise"] = Json.Finite(result.Judged.Errors?.Training ?? double.NaN),
        ["validation_error_beyond_noise"] = Json.Finite(result.Judged.Errors?.Validation ?? double.NaN),
        ["error_beyond_noise"] = result.ErrorBeyondNoise,
        ["noise"] = Json.Finite(result.Judged.Errors?.Noise ?? double.NaN),
        ["verdict"] = result.Verdict,
        ["reason"] = result.Fault,
        ["remark"] = result.Judged.Remark,
        ["choices"] = Json.Array(result.Learned.Choices, choice => choice),
        ["equations"] = Json.Array(Equations, equation => equation),
        ["modes"] = Json.Array(modes, mode => new JsonObject
        {
            ["frequency_hz"] = mode.Linear.Frequency,
            ["damping_ratio"] = mode.Linear.DampingRatio,
            ["full_amplitude_frequency_hz"] = mode.Large.Frequency,
            ["full_amplitude_damping_ratio"] = mode.Large.DampingRatio,
        }),
        ["elements"] = Structure.ElementsToJson(),
        ["rest_positions"] = Structure.RestPositionsToJson(),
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
        List<(string, string)> head = [("Verdict", result.Verdict)];
        if (result.Fault is { } fault) head.Add(("Reason", fault));
        if (result.Judged.Remark is { } remark) head.Add(("Remark", remark));
        var text = new StringBuilder(TextTables.Named([.. head, .. KeyFigures]));
        text.AppendLine().AppendJoin('\n', result.Learned.Choices).AppendLine().AppendLine();
        if (Equations.Length > 0) text.AppendJoin('\n', Equations).AppendLine().AppendLine();
        if (Structure.Lines is [_, ..] lines) text.AppendJoin('\n', lines).AppendLine().AppendLine();
        return text.Append(TextTables.Aligned(ModeTable)).ToString();
    }

    private static string[] Cells(Vibration vibration) =>
        vibration.Frequency > 0
            ? [$"{vibration.Frequency:G6}", TextTables.Percent(vibration.DampingRatio)]
            : ["unstable", "none"];
}

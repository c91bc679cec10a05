using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Mechanics;

namespace LOpInf.Reports;

/// <summary>A model's modes with their 90% intervals. Where it has parameters, those must have been set.</summary>
internal sealed class ModeSummary(Model model)
{
    private readonly Mode[] modes = Modes.ofModel(model);
    private readonly Mode[] halfWidths = Intervals.ofModes(model);

    /// <summary>A header, then a row for each mode.</summary>
    public string[][] Table =>
    [
        ["Mode", "Frequency [Hz]", "Damping ratio", "At full amplitude [Hz]", "Damping at full amplitude"],
        .. modes.Select((_, k) => (string[])[$"{k + 1}", .. Cells(k, mode => mode.Linear), .. Cells(k, mode => mode.Large)]),
    ];

    /// <summary>Sentences to go with the table. Empty where there is nothing to say.</summary>
    public string Caption =>
        string.Join(
            ' ',
            [
                .. model.Setting is [] ? [] : new[] { $"The modes, and any equations and elements, are those at {ParameterLists.describe(model.Setting)}." },
                .. halfWidths is [] ? [] : new[] { "± gives a 90% interval." },
            ]
        );

    public JsonArray ToJson() => Json.Array(modes.Index(), at => Describe(at.Item, halfWidths.ElementAtOrDefault(at.Index)));

    private static JsonObject Describe(Mode mode, Mode? halfWidth)
    {
        (string Key, Func<Mode, double> Of)[] figures =
        [
            ("frequency_hz", one => one.Linear.Frequency),
            ("damping_ratio", one => one.Linear.DampingRatio),
            ("full_amplitude_frequency_hz", one => one.Large.Frequency),
            ("full_amplitude_damping_ratio", one => one.Large.DampingRatio),
        ];
        JsonObject json = [];
        foreach (var (key, of) in figures)
        {
            json[key] = of(mode);
            json[$"{key}_half_width"] = halfWidth is null ? null : Json.Finite(of(halfWidth));
        }
        return json;
    }

    /// <summary>To two digits, since its own error is about a tenth. Empty where it is zero or not known.</summary>
    private static string PlusOrMinus(double? halfWidth, string unit) =>
        halfWidth is > 0 and < double.PositiveInfinity ? $" ± {double.Parse($"{halfWidth:G2}"):0.############}{unit}" : "";

    private string[] Cells(int k, Func<Mode, Vibration> part)
    {
        var vibration = part(modes[k]);
        var halfWidth = halfWidths is [] ? null : part(halfWidths[k]);
        if (!(vibration.Frequency > 0))
            return ["unstable", "none"];
        return
        [
            $"{vibration.Frequency:G6}{PlusOrMinus(halfWidth?.Frequency, "")}",
            $"{TextTables.Percent(vibration.DampingRatio)}{PlusOrMinus(100 * halfWidth?.DampingRatio, "%")}",
        ];
    }
}

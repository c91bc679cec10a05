using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Mechanics;
using LOpInf.Studies;

namespace LOpInf.Client;

internal sealed record ResponseLevel(double Force, Steady[][] Branches)
{
    public Steady Peak => Branches.SelectMany(branch => branch).MaxBy(point => point.Amplitude)!;
}

/// <summary>What `lopinf response` found. The measurements belong to the levels in order.</summary>
/// <param name="Calibrated">Whether each level was calibrated on its highest measured point.</param>
/// <param name="Extent">The largest amplitude, as a multiple of the training range.</param>
internal sealed record ResponseReport(
    ResponseLevel[] Levels,
    bool InNewtons,
    Steady[] Backbone,
    MeasuredResponse[] Measured,
    bool Calibrated,
    Channel Driven,
    Channel Observed,
    string Scale,
    double Extent
)
{
    public string? Caution =>
        Extent > 1.15
            ? $"The response reaches {Extent:F1} times the training range. It is an extrapolation there, and a curve ends at three times."
            : null;

    private string[][] Overview =>
        [
            [
                InNewtons ? "Force [N]" : "Part of the largest force",
                "Peak amplitude",
                "At [Hz]",
                "Unstable part",
                .. Measured.Length > 0 ? ["Median amplitude misfit"] : Array.Empty<string>(),
            ],
            .. Levels.Select(
                (level, k) =>
                    (string[])
                        [
                            $"{level.Force:G4}",
                            $"{level.Peak.Amplitude:G4}",
                            $"{level.Peak.Frequency:G6}",
                            level.Branches.Any(branch => branch.Any(point => !point.IsStable)) ? "yes" : "no",
                            .. Measured.Length > 0 ? [FitSummary.Percent(Median(Misfits(k)))] : Array.Empty<string>(),
                        ]
            ),
        ];

    private double? Misfit => Median(Levels.SelectMany((_, k) => Misfits(k)));

    public static int HighestOf(MeasuredResponse points) => Array.IndexOf(points.Amplitudes, points.Amplitudes.Max());

    public IEnumerable<string?[]> Rows() =>
        Levels
            .SelectMany(level =>
                level.Branches.SelectMany(
                    (branch, k) =>
                        branch.Select(point =>
                            (string?[])
                                [
                                    $"{level.Force}",
                                    $"{k + 1}",
                                    $"{point.Frequency}",
                                    $"{point.Amplitude}",
                                    $"{point.Phase}",
                                    point.IsStable ? "1" : "0",
                                ]
                        )
                )
            )
            .Prepend([InNewtons ? "force" : "relative_force", "branch", "frequency_hz", "amplitude", "phase_degrees", "stable"]);

    public IEnumerable<string?[]> BackboneRows() =>
        Backbone.Select(point => (string?[])[$"{point.Frequency}", $"{point.Amplitude}"]).Prepend(["frequency_hz", "amplitude"]);

    public JsonObject ToJson() =>
        new()
        {
            ["force_at"] = Driven.Name,
            ["observed"] = Observed.Name,
            ["scale"] = Scale,
            ["median_misfit"] = Misfit,
            ["levels"] = Json.Array(Levels.Index(), level => new JsonObject
            {
                [InNewtons ? "force" : "relative_force"] = level.Item.Force,
                ["peak_amplitude"] = level.Item.Peak.Amplitude,
                ["peak_frequency_hz"] = level.Item.Peak.Frequency,
                ["median_misfit"] = Median(Misfits(level.Index)),
            }),
        };

    public Page ToPage()
    {
        var page = new Page($"Response of {Observed.Name} to a force at {Driven.Name}");
        if (Caution is not null)
            page.Banner(false, "Beyond the data.", Caution);
        var backbone = new Curve(
            "Backbone",
            6,
            Stroke.Line,
            [.. Backbone.Select(point => point.Frequency)],
            [.. Backbone.Select(point => point.Amplitude)]
        );
        return page.Paragraph(Scale)
            .Table(Overview)
            .Paragraph(
                $"Solid lines are stable, and dashed lines unstable.{(Measured.Length > 0 ? " Circles are measured." : "")} "
                    + "The backbone is the free motion without damping. Where it loops, a harmonic meets a higher mode."
            )
            .Charts([
                new(
                    "Amplitude against frequency",
                    "Frequency [Hz]",
                    new Channel("Amplitude", Observed.Unit).Label,
                    [.. Curves(point => point.Amplitude, own => own.Amplitudes), backbone]
                ),
                new(
                    "Phase against frequency",
                    "Frequency [Hz]",
                    "Phase [degrees]",
                    [.. Curves(point => point.Phase, own => own.Phases)]
                ),
            ]);
    }

    public override string ToString() =>
        $"{TextTables.Aligned(Overview)}{(Misfit is { } misfit ? $"Over all measured points, the median misfit is {Text.percent(misfit)}.\n" : "")}\nThe force acts at {Driven.Name}, and {Observed.Name} is observed. {Scale}";

    private static double? Median(IEnumerable<double> misfits) =>
        misfits.ToArray() is [_, ..] some ? Json.Finite(Spread.Of(some).Median) : null;

    /// <summary>A point at whose frequency nothing is stable counts as infinitely wrong.</summary>
    private IEnumerable<double> Misfits(int level)
    {
        if (Measured.ElementAtOrDefault(level) is not { } own)
            return [];
        var calibration = Calibrated ? HighestOf(own) : -1;
        return own
            .Frequencies.Zip(own.Amplitudes, (frequency, amplitude) => Response.Misfit(Levels[level].Branches, frequency, amplitude))
            .Where((_, k) => k != calibration)
            .Select(misfit => double.MinNumber(misfit, double.PositiveInfinity));
    }

    private IEnumerable<Curve> Curves(Func<Steady, double> value, Func<MeasuredResponse, double[]?> measured)
    {
        foreach (var (k, level) in Levels.Index())
            foreach (var (place, branch) in level.Branches.Index())
            {
                double[] frequencies = [.. branch.Select(point => point.Frequency)];
                double[] Where(bool stable) =>
                    [
                        .. branch.Select(
                        (point, i) =>
                            point.IsStable == stable
                            || (!stable && branch[Math.Max(0, i - 1)..Math.Min(branch.Length, i + 2)].Any(near => !near.IsStable))
                                ? value(point)
                                : double.NaN
                    ),
                ];
                yield return new(
                    place > 0 ? ""
                        : InNewtons ? $"{level.Force:G3} N"
                        : $"{Text.percent(level.Force)} force",
                    k,
                    Stroke.Wide,
                    frequencies,
                    Where(true)
                );
                yield return new("", k, Stroke.Dashes, frequencies, Where(false));
            }
        foreach (var (k, own) in Measured.Index())
            if (measured(own) is { } values)
                yield return new(own.Source, k, Stroke.OpenMarkers, own.Frequencies, values);
    }
}

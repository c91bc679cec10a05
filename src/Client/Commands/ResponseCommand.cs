using System.CommandLine;
using LOpInf.Formats;
using LOpInf.Kernels;
using LOpInf.Mechanics;

namespace LOpInf.Client;

internal sealed class ResponseCommand : Subcommand
{
    // Without forces, the curves peak at about these parts of the training range.
    private static readonly double[] UsualPeaks = [0.3, 0.6, 0.9];

    private readonly Terminal terminal;
    private readonly Argument<string> modelPath;
    private readonly Option<string> folder;
    private readonly Option<double[]?> forces,
        range;
    private readonly Option<string[]?> measured;
    private readonly Option<double?> hertz;
    private readonly Option<bool> shaken;
    private readonly ScaleArguments scale;
    private readonly ReportArguments report;

    public ResponseCommand(Terminal terminal)
        : base("response", "Find a model's steady amplitude and phase against the frequency of a force.")
    {
        this.terminal = terminal;
        modelPath = Operand<string>("MODEL", "model.npz, or its folder.", ArgumentArity.ExactlyOne);
        folder = Text("--out", "DIR", "Where to write response.csv, backbone.csv, summary.json and report.html.", required: true);
        forces = List<double>("--force", "N,N", "The amplitudes of the force. Default: three that span the training range.");
        scale = new ScaleArguments(this);
        range = List<double>("--range", "LOW,HIGH", "The frequencies, in Hz. Default: around the mode.");
        shaken = Flag("--shaken", "The force grows with the square of the frequency, as under a shaken base or an unbalance.");
        measured = List<string>(
            "--measured",
            "FILES",
            "Tables of frequency, amplitude and phase to draw in. Without --force, each gets a curve, calibrated on its highest point."
        );
        measured.AllowMultipleArgumentsPerToken = true;
        hertz = Number<double>("--measured-unit", "HZ", "What their frequencies are multiplied by to give Hz. Default: 1.");
        report = new ReportArguments(this);
    }

    public override IReadOnlyList<string> Examples =>
        [
            "response out/strip --out out/response",
            "response out/rig --at tip --force 0.1,0.2,0.4 --calibrate 80.1,0.35,0.2 --measured sweep.csv --out out/response",
        ];

    protected override void Run(ParseResult parsed)
    {
        var (directory, model) = (parsed.GetRequiredValue(folder), ModelFile.Read(parsed.GetRequiredValue(modelPath)));
        report.Check(parsed, directory);
        var (given, unit, span) = (parsed.GetValue(forces) ?? [], parsed.GetValue(hertz) ?? 1, parsed.GetValue(range) ?? []);
        if (!given.Append(unit).All(number => number is > 0 and < 1e30))
            throw new InputException("--force and --measured-unit must be numbers above zero.");
        if (!(span is [] || (span is [> 0 and var from, < 1e30 and var to] && from < to)))
            throw new InputException("--range must be two frequencies above zero, the lower first, as in 70,90.");
        MeasuredResponse[] points = [.. (parsed.GetValue(measured) ?? []).Select(path => MeasuredResponse.Read(path, unit))];
        var ((response, driven, observed), known) = (
            scale.Setup(parsed, model, parsed.GetValue(shaken)),
            scale.Read(parsed, model, parsed.GetValue(shaken))
        );
        if (given.Length > 0 && known is null)
            throw ScaleArguments.Missing();

        var drives =
            given.Length > 0 ? given.Select(force => force * known!.Value.Gain)
            : points.Length > 0 ? points.Select(own => Calibrated(response, own))
            : UsualPeaks.Select(part =>
                response.Backbone(part * response.Reach) is [.., var peak]
                    ? response.DriveFor(peak.Frequency, peak.Amplitude)
                    : throw NoCurve()
            );
        var (low, high) = span is [var lowest, var highest] ? (lowest, highest) : Around(response, points);
        var curves = Concurrent.Map([.. drives], Environment.ProcessorCount, drive =>
            (Drive: drive, Branches: response.Curve(drive, low, high))
        );
        if (curves.Any(curve => curve.Branches.Length == 0))
            throw NoCurve();

        var top = curves.SelectMany(curve => curve.Branches).SelectMany(branch => branch).Max(point => point.Amplitude);
        var through = given.Length == 0 && points.Length > 0;
        var origin = string.Join(
            ' ',
            new[]
            {
                through
                    ? "Each curve is calibrated on the highest measured point of its level, which the misfit leaves out."
                    : null,
                known?.Origin
                    ?? "Free decay does not reveal the scale of forces, so they are given as parts of the largest. --mass or --calibrate gives newtons.",
            }.OfType<string>()
        );
        var result = new ResponseReport(
            [
                .. curves.Select(curve => new ResponseLevel(
                    curve.Drive / (known?.Gain ?? curves.Max(each => each.Drive)),
                    curve.Branches
                )),
            ],
            known is not null,
            response.Backbone(1.05 * top),
            points,
            through,
            driven,
            observed,
            origin,
            top / response.Reach
        );
        report.Write(
            parsed,
            directory,
            result.ToPage(),
            [
                (Path.Combine(directory, "response.csv"), stream => Csv.WriteRows(stream, result.Rows())),
                (Path.Combine(directory, "backbone.csv"), stream => Csv.WriteRows(stream, result.BackboneRows())),
                (Path.Combine(directory, "summary.json"), stream => Json.Write(stream, result.ToJson())),
            ]
        );
        terminal.Result(
            parsed.GetValue(AsJson),
            result.ToJson(),
            $"{result}\nWrote response.csv, backbone.csv, summary.json and report.html in {directory}"
        );
        if (result.Caution is { } caution)
            terminal.Warn(caution);
    }

    /// <summary>
    /// The drive that explains the highest measured point. Near resonance, its work must equal what the damping takes.
    /// Given the phase, that holds whatever the error in the model's frequency, to which the amplitude is very sensitive.
    /// </summary>
    private static double Calibrated(Response response, MeasuredResponse points)
    {
        var highest = ResponseReport.HighestOf(points);
        var (amplitude, working) = (
            points.Amplitudes[highest],
            Math.Abs(Math.Sin(double.DegreesToRadians(points.Phases?[highest] ?? 0)))
        );
        return working > 0.5 && response.Backbone(amplitude) is [.., var peak]
            ? response.DriveFor(peak.Frequency, peak.Amplitude) * amplitude / peak.Amplitude / working
            : response.DriveFor(points.Frequencies[highest], amplitude);
    }

    private static RunException NoCurve() => new("No steady response was found. Try another --range, --mode or --force.");

    /// <summary>The frequencies of the backbone within the training range and of the measurements, with a margin.</summary>
    private static (double, double) Around(Response response, MeasuredResponse[] points)
    {
        double[] all =
        [
            response.Frequency,
            .. response.Backbone(response.Reach).Select(point => point.Frequency),
            .. points.SelectMany(own => own.Frequencies),
        ];
        var margin = 0.15 * (all.Max() - all.Min()) + 0.04 * response.Frequency;
        return (Math.Max(all.Min() - margin, all.Min() / 2), all.Max() + margin);
    }
}

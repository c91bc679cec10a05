using System.CommandLine;
using LOpInf.Formats;
using LOpInf.Mechanics;
using LOpInf.Reports;
using Microsoft.FSharp.Core;

namespace LOpInf.Client;

internal sealed class ResponseCommand : Subcommand
{
    private readonly Terminal terminal;
    private readonly Argument<string> modelPath;
    private readonly Option<string> folder;
    private readonly Option<double[]?> forces,
        range;
    private readonly Option<string[]?> measured;
    private readonly Option<double?> measuredUnit;
    private readonly Option<bool> shaken;
    private readonly ParameterArgument parameters;
    private readonly ScaleArguments scale;
    private readonly ReportArguments report;

    public ResponseCommand(Terminal terminal)
        : base("response", "Compute a model's nonlinear frequency response to a sine force, and its backbone curve.")
    {
        this.terminal = terminal;
        modelPath = Operand<string>("MODEL", "model.npz, or its folder.", ArgumentArity.ExactlyOne);
        folder = Text("--out", "DIR", "Where to write response.csv, backbone.csv, summary.json and report.html.", required: true);
        forces = List<double>(
            "--force",
            "N,N",
            "The amplitudes of the force, in N or in the unit of the model's input. Default: three that span the training range."
        );
        parameters = ParameterArgument.OfModel(this);
        scale = new ScaleArguments(this);
        range = List<double>("--range", "LOW,HIGH", "The frequencies, in Hz. Default: around the mode.");
        shaken = Flag("--shaken", "The force grows with the square of the frequency, as under a shaken base or an unbalance.");
        measured = List<string>(
            "--measured",
            "FILES",
            "Tables of frequency, amplitude and phase to plot with the curves. "
                + "Without --force, each gets a curve that is calibrated on its highest point."
        );
        measured.AllowMultipleArgumentsPerToken = true;
        measuredUnit = Number<double>(
            "--measured-unit",
            "HZ",
            "The factor that turns their frequencies into Hz. Default: 1."
        );
        report = new ReportArguments(this, ResultKind.Response, terminal);
    }

    public override IReadOnlyList<string> Examples =>
        [
            "response out/strip --out out/response",
            "response out/rig --at tip --force 0.1,0.2,0.4 --calibrate 80.1,0.35,0.2 --measured sweep.csv --out out/response",
        ];

    public override IReadOnlyList<OptionGroup> Groups =>
        [
            OptionGroup.Usual("--out", "--force", "--range", "--parameter"),
            new("The excitation", [.. ScaleArguments.ExcitationNames, "--shaken"]),
            new("The scale of forces, for a model without inputs", ScaleArguments.ScaleNames),
            new("Comparing with measurements", "--measured", "--measured-unit"),
            OptionGroup.Report,
        ];

    protected override void Run(ParseResult parsed)
    {
        var directory = parsed.GetRequiredValue(folder);
        var model = parameters.Set(parsed, ModelFile.Read(parsed.GetRequiredValue(modelPath)), terminal);
        report.Check(parsed, directory);

        var curves = Curves(parsed, model);
        var result = new ResponseReport(curves);
        var summary = OutputFile.OfJson(ResultFolder.SummaryName, result.ToJson());
        report.Write(parsed, directory, result.ToPage(), [.. result.Tables(), summary]);
        terminal.Result(
            parsed.GetValue(AsJson),
            result.ToJson(),
            $"{result}\nWrote response.csv, backbone.csv, summary.json and report.html in {directory}"
        );
        foreach (var warning in ForcedResponse.warnings(curves))
            terminal.Warn(warning);
    }

    private ResponseCurves Curves(ParseResult parsed, Model model)
    {
        var levels = parsed.GetValue(forces) ?? [];
        var hertz = parsed.GetValue(measuredUnit) ?? 1;
        Magnitudes.requirePositive("--force and --measured-unit", levels.Append(hertz));
        var frequencies = parsed.GetValue(range) ?? [];
        ForcedResponse.requireRange(frequencies);

        MeasuredResponse[] sweeps = [.. (parsed.GetValue(measured) ?? []).Select(path => MeasuredResponseFile.Read(path, hertz))];
        var excitation = scale.ExcitationOf(parsed, model, parsed.GetValue(shaken));
        var hasInputs = model.Inputs.Length > 0;
        var ignored = new IgnoredOptions(parsed, terminal);
        if (hasInputs)
            scale.WarnIfGiven(parsed, ignored);
        if (sweeps is [])
            ignored.Warn([measuredUnit.Name], "there are no measurements to convert. Give them with --measured.");
        var given = hasInputs ? null : scale.Read(parsed, model, parsed.GetValue(shaken));
        var forceScale = ForcedResponse.scaleOf(excitation, OptionModule.OfObj(given), levels);
        terminal.Working("Computing the backbone");
        void Show(double done) => terminal.Progress("Computing the response curves", done);
        return ForcedResponse.curves(excitation, forceScale, levels, sweeps, frequencies, Show);
    }
}

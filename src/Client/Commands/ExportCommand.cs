using System.CommandLine;
using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Kernels;
using LOpInf.Mechanics;

namespace LOpInf.Client;

internal sealed class ExportCommand : Subcommand
{
    private readonly Terminal terminal;
    private readonly Argument<string> modelPath;
    private readonly Option<string> target,
        folder;
    private readonly Option<string[]?> channels;
    private readonly ParameterArgument parameters;
    private readonly ScaleArguments scale;

    public ExportCommand(Terminal terminal)
        : base("export", "Write a model as code that runs without lopinf, or as an FMU for Simulink or Modelica.")
    {
        this.terminal = terminal;
        modelPath = Operand<string>("MODEL", "model.npz, or its folder.", ArgumentArity.ExactlyOne);
        target = Text("--to", string.Join('|', Export.Targets.Keys), "A language, or an FMI co-simulation unit.", required: true);
        folder = Text("--out", "DIR", "Where to write it.", required: true);
        channels = List<string>("--channels", "LIST", "The channels to keep: names, numbers, ranges or patterns. Default: all.");
        parameters = new(this, "NAME=V", "A parameter's default value. Repeat it for each. Default: the middle of its range.");
        scale = new ScaleArguments(this);
    }

    public override IReadOnlyList<string> Examples =>
        [
            "export out/strip --to python --out out/python",
            "export out/shaker --to fmu --out out/fmu",
            "export out/strip --to fmu --mass 0.0157 --channels 71.z,35.z --out out/fmu",
        ];

    public override IReadOnlyList<OptionGroup> Groups =>
        [
            OptionGroup.Usual("--to", "--out", "--channels", "--parameter"),
            new("Force inputs at the channels, for a model without inputs", ScaleArguments.ScaleNames),
            new("Where the point of --calibrate was measured", ScaleArguments.ExcitationNames),
        ];

    protected override void Run(ParseResult parsed)
    {
        var name = parsed.GetRequiredValue(target);
        var chosen = Export.Targets.GetValueOrDefault(name) ?? throw Spelling.notAmong("--to", name, Export.Targets.Keys);

        // The native build runs within the usual runtime, and only one of the two can wait for a child process.
        if (chosen is Fmu && NativeBuild.IsThis)
            throw new NotNativeException("a way to run a compiler");

        var directory = parsed.GetRequiredValue(folder);
        var model = ModelOf(parsed);
        if (chosen is Fmu && model.Defaults.Inputs is [])
            terminal.Note("The FMU has no inputs, since the model is of free motion. --mass gives it a force at each channel.");
        terminal.Working("Exporting");
        var (paths, usage) = Export.Write(model, chosen, directory, terminal.Warn);
        terminal.Result(
            parsed.GetValue(AsJson),
            new JsonObject { ["files"] = Json.Array(paths, path => path) },
            $"Wrote {string.Join(" and ", chosen.Files)} in {directory}. {usage}"
        );
    }

    private ExportedModel ModelOf(ParseResult parsed)
    {
        var given = parameters.Values(parsed);
        var whole = ExportedModel.Of(ModelFile.Read(parsed.GetRequiredValue(modelPath)), given, terminal.Warn);
        var model = whole.Defaults;
        if (given.Length < model.Setting.Length)
            terminal.Note($"The export's default is {ParameterLists.describe(model.Setting)}. --parameter changes that.");

        var kept = whole.Select(parsed.GetValue(channels) ?? [], channels.Name);
        if (ScaleOf(parsed, model) is not { } forceScale)
            return kept;
        terminal.Note(forceScale.Explanation);
        return kept.DrivenAtChannels(forceScale.Gain);
    }

    private ForceScale? ScaleOf(ParseResult parsed, Model model)
    {
        var ignored = new IgnoredOptions(parsed, terminal);
        if (model.Inputs is not [])
        {
            scale.WarnIfGiven(parsed, ignored);
            ignored.Warn(ScaleArguments.ExcitationNames, "forces act at the model's inputs. Choose the outputs with --channels.");
            return null;
        }
        if (!ignored.IsTyped("--calibrate"))
        {
            ignored.Warn(
                ScaleArguments.ExcitationNames,
                "there is no measured point to describe. Give one with --calibrate. Choose where forces act with --channels."
            );
        }
        return scale.Read(parsed, model);
    }
}

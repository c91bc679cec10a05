using System.CommandLine;
using LOpInf.Mechanics;

namespace LOpInf.Client;

/// <summary>The options that give forces their scale, which free decay does not reveal.</summary>
internal sealed class ScaleArguments(Subcommand command)
{
    private readonly MassArgument mass = new(command, "It gives forces their scale.");
    private readonly Option<double[]?> point = command.List<double>(
        "--calibrate",
        "HZ,AMPLITUDE,FORCE",
        "In place of --mass: one measured point of the steady response to a sine force."
    );
    private readonly Option<string> driven = command.Text(
        "--at",
        "NAME",
        "Where the sine force acts: an input of the model, or a channel if it has no inputs. "
            + "Default: the only input, or where the mode moves most."
    );
    private readonly Option<string> observed = command.Text(
        "--observe",
        "CHANNEL",
        "Where the response is measured. Default: where the force acts, or where the mode moves most."
    );
    private readonly Option<int?> mode = command.Number<int>(
        "--mode",
        "N",
        "The mode that the force excites. Default: the dominant one."
    );

    public static string[] ScaleNames => ["--mass", "--calibrate"];

    /// <summary>The options that say where a steady force acts.</summary>
    public static string[] ExcitationNames => ["--at", "--observe", "--mode"];

    public Excitation ExcitationOf(ParseResult parsed, Model model, bool shaken) =>
        Calibration.excitation(model, parsed.GetValue(mode), parsed.GetValue(driven), parsed.GetValue(observed), shaken);

    /// <summary>For a model with inputs, which needs neither option. A mass that is none is refused all the same.</summary>
    public void WarnIfGiven(ParseResult parsed, IgnoredOptions ignored)
    {
        mass.Read(parsed);
        ignored.Warn(
            ScaleNames,
            "the model learned the scale of its inputs from its records. Only a model of free decay needs a scale."
        );
    }

    /// <summary>Null without either option.</summary>
    public ForceScale? Read(ParseResult parsed, Model model, bool shaken = false) =>
        (mass.Read(parsed), parsed.GetValue(point) ?? []) switch
        {
            (null, []) => null,
            ({ } total, []) => Calibration.ofMass(model, total),
            (null, [var frequency, var amplitude, var force] numbers) when numbers.All(Magnitudes.isPositive) =>
                Calibration.ofPoint(ExcitationOf(parsed, model, shaken), frequency, amplitude, force),
            _ => throw new InputException(
                $"Give either --mass, or --calibrate with three numbers {Magnitudes.positiveRule()}: "
                    + "a frequency in Hz, its amplitude and its force."
            ),
        };
}

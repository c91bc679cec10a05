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
        "One measured point of steady response, in place of --mass."
    );
    private readonly Option<string> driven = command.Text(
        "--at",
        "NAME",
        "The input that carries the steady force, or else the channel where it acts. "
            + "Default: the only input, or where the mode moves most."
    );
    private readonly Option<string> observed = command.Text(
        "--observe",
        "CHANNEL",
        "Where its response is taken. Default: where it acts, or where the mode moves most."
    );
    private readonly Option<int?> mode = command.Number<int>(
        "--mode",
        "N",
        "The mode that it excites. Default: the dominant one."
    );

    public static InputException Missing() =>
        new(
            "Free decay does not reveal the scale of forces. Give the structure's mass with --mass, or one measured point with --calibrate."
        );

    public Excitation ExcitationOf(ParseResult parsed, Model model, bool shaken) =>
        Calibration.excitation(model, parsed.GetValue(mode), parsed.GetValue(driven), parsed.GetValue(observed), shaken);

    /// <summary>For a model with inputs, which needs neither option.</summary>
    public void WarnIfGiven(ParseResult parsed, Terminal terminal)
    {
        var given = mass.Read(parsed) is not null ? "--mass" : parsed.GetValue(point) is [_, ..] ? "--calibrate" : null;
        if (given is not null)
            terminal.Warn($"{given} is ignored: the model learned the scale of its inputs from its records.");
    }

    /// <summary>Null without either option.</summary>
    public ForceScale? Read(ParseResult parsed, Model model, bool shaken = false) =>
        (mass.Read(parsed), parsed.GetValue(point) ?? []) switch
        {
            (null, []) => null,
            ({ } total, []) => Calibration.ofMass(model, total),
            (null, [var frequency, var amplitude, var force] numbers) when numbers.All(Subcommand.IsPositive) =>
                Calibration.ofPoint(ExcitationOf(parsed, model, shaken), frequency, amplitude, force),
            _ => throw new InputException(
                $"Give either --mass, or --calibrate with three numbers {Subcommand.PositiveRule}: "
                    + "a frequency in Hz, its amplitude and its force."
            ),
        };
}

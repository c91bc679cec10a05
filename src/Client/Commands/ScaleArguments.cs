using System.CommandLine;
using LOpInf.Mechanics;

namespace LOpInf.Client;

/// <summary>The options that give forces their scale, which free decay does not reveal.</summary>
internal sealed class ScaleArguments(Subcommand command)
{
    private readonly Option<double?> mass = ReportArguments.Mass(command, "It gives forces their scale.");
    private readonly Option<double[]?> point = command.List<double>(
        "--calibrate",
        "HZ,AMPLITUDE,FORCE",
        "One measured point of steady response, in place of --mass."
    );
    private readonly Option<string> driven = command.Text(
        "--at",
        "CHANNEL",
        "Where the steady force acts. Default: where the mode moves most."
    );
    private readonly Option<string> observed = command.Text(
        "--observe",
        "CHANNEL",
        "Where its response is taken. Default: where it acts."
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

    public (Response Response, Channel Driven, Channel Observed) Setup(ParseResult parsed, Model model, bool shaken)
    {
        var number = parsed.GetValue(mode) - 1 ?? Loads.dominant(model);
        if (number < 0 || number >= model.Rank)
            throw new InputException($"--mode is {number + 1}, but must be from 1 to {model.Rank}.");
        var at = parsed.GetValue(driven) is { } name
            ? model.IndexOf(name, "--at")
            : (model.Basis * Loads.modes(model)[number].Item2).AbsoluteMaximumIndex();
        var seen = parsed.GetValue(observed) is { } other ? model.IndexOf(other, "--observe") : at;
        return (new Response(model, number, at, seen, shaken), model.Channels[at], model.Channels[seen]);
    }

    /// <summary>What forces are multiplied by, and a sentence on where that comes from. Null without either option.</summary>
    public (double Gain, string Origin)? Read(ParseResult parsed, Model model, bool shaken = false)
    {
        switch (ReportArguments.Read(parsed, mass), parsed.GetValue(point) ?? [])
        {
            case (null, []):
                return null;
            case ({ } total, []):
                var metres = model.Channels.All(channel => Energies.toMetres(channel.Unit) is not null)
                    ? ""
                    : " Channels without a known unit are taken as metres.";
                return (
                    Loads.gainOfMass(model, total),
                    $"Forces are scaled by a mass of {total} kg, shared equally by the measured points.{metres}"
                );
            case (null, [> 0 and < 1e30 and var frequency, > 0 and < 1e30 and var amplitude, > 0 and < 1e30 and var force]):
                var (response, at, seen) = Setup(parsed, model, shaken);
                return (
                    response.DriveFor(frequency, amplitude) / force,
                    $"Forces are scaled by one measured point: {force} N at {at.Name} gives {seen.Name} an amplitude of {amplitude} at {frequency} Hz."
                );
            default:
                throw new InputException(
                    "Give either --mass, or --calibrate with three numbers above zero: a frequency in Hz, its amplitude and its force."
                );
        }
    }
}

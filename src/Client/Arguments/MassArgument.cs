using System.CommandLine;
using LOpInf.Mechanics;

namespace LOpInf.Client;

/// <param name="use">A sentence on what the command does with the mass.</param>
internal sealed class MassArgument(Subcommand command, string use)
{
    private readonly Option<double?> mass = command.Number<double>(
        "--mass",
        "KG",
        $"The structure's mass, which the measured points share equally. 7.x, 7.y and 7.z are one point. {use}"
    );

    public double? Read(ParseResult parsed) =>
        parsed.GetValue(mass) switch
        {
            { } value when !Subcommand.IsPositive(value) => throw new InputException(
                $"--mass is {value}, but must be a mass {Subcommand.PositiveRule}."
            ),
            var value => value,
        };
}

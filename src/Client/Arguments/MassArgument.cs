using System.CommandLine;
using LOpInf.Mechanics;

namespace LOpInf.Client;

/// <param name="use">A sentence on what the command does with the mass.</param>
internal sealed class MassArgument(Subcommand command, string use)
{
    private readonly Option<double?> mass = command.Number<double>(
        "--mass",
        "KG",
        $"The structure's total mass. {use} The measured points share it equally, and 7.x, 7.y and 7.z count as one point."
    );

    /// <summary>For a command that has a use for the mass only in the energies of a free decay.</summary>
    public void WarnIfAllForced(IgnoredOptions ignored, IEnumerable<Record> records)
    {
        if (records.All(record => record.Inputs is not null))
            ignored.Warn([mass.Name], "all records are forced, and only a free decay has energies to scale. Add one.");
    }

    public double? Read(ParseResult parsed) =>
        parsed.GetValue(mass) switch
        {
            { } value when !Magnitudes.isPositive(value) => throw new InputException(
                $"--mass is {value}, but must be a mass {Magnitudes.positiveRule()}."
            ),
            var value => value,
        };
}

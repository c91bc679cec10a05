using LOpInf.Formats;
using LOpInf.Mechanics;

namespace LOpInf;

/// <summary>The library names quantities as the command line does.</summary>
internal static class QuantityNames
{
    public static string[] Of(Channel[] channels) => [.. channels.Select(channel => Json.Word(channel.Quantity))];

    public static Quantity Parse(string name) =>
        Enum.GetValues<Quantity>().Any(known => Json.Word(known) == name)
            ? Json.Parse<Quantity>(name)
            : throw new InputException($"Quantity is '{name}', but must be displacement, velocity or acceleration.");
}

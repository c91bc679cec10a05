using System.CommandLine;
using System.Globalization;
using LOpInf.Mechanics;

namespace LOpInf.Client;

/// <summary>The option that changes the settings of a built-in system.</summary>
internal sealed class SystemArguments(Subcommand command, string description)
{
    private readonly Option<string[]?> settings = command.List<string>("--set", "NAME=VALUE", description);

    public static string Names => string.Join('|', BuiltIn.kinds.Select(kind => kind.Name));

    public static string Defaults =>
        string.Concat(
            BuiltIn.kinds.Select(kind =>
                $"\n{kind.Name}: {string.Join(' ', kind.Settings.Select(setting => $"{setting.Name}={setting.Default}"))}"
            )
        );

    public FullOrder Read(ParseResult parsed, string system)
    {
        Dictionary<string, double> changes = [];
        foreach (var setting in parsed.GetValue(settings) ?? [])
        {
            if (
                setting.Split('=', 2) is not [var name, var text]
                || !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            )
                throw new InputException($"--set has '{setting}', but needs a name and a number, as in --set scale=4.5.");
            changes[name.Trim()] = value;
        }
        return BuiltIn.create(system, changes);
    }
}

using System.CommandLine;
using LOpInf.Grains;
using LOpInf.Studies;

namespace LOpInf.Client;

/// <summary>The options of a table that studies share, on a command line.</summary>
internal sealed class TableArguments<T>(Subcommand command, OptionTable<T> table)
{
    private readonly Func<ParseResult, SetOption<T>?>[] readers =
    [
        .. table.Definitions.Select(option => Declare(command, option)),
    ];

    /// <summary>The defaults, with the options that were given.</summary>
    public T Read(ParseResult parsed, T defaults) =>
        readers.Aggregate(defaults, (options, read) => read(parsed) is { } set ? set(options) : options);

    private static Func<ParseResult, SetOption<T>?> Declare(Subcommand command, OptionDefinition<T> definition)
    {
        if (definition.Kind == Kind.Switch)
        {
            var flag = command.Flag(definition.Name, definition.Description);
            return parsed => parsed.GetValue(flag) ? definition.FromText(bool.TrueString) : null;
        }

        var arity = definition.Kind == Kind.Several ? ArgumentArity.OneOrMore : ArgumentArity.ExactlyOne;
        var option = command.Parsed(definition.Name, definition.Placeholder, definition.Description, arity, definition.FromText);
        return parsed => parsed.GetValue(option);
    }
}

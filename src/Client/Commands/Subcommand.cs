using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace LOpInf.Client;

/// <summary>A command of lopinf, with the means to declare options whose errors name the option, the value and the rule.</summary>
internal abstract class Subcommand : Command
{
    protected Subcommand(string name, string description)
        : base(name, description)
    {
        AsJson = Flag("--json", "Print the result as JSON.");
        SetAction(Run);
    }

    /// <summary>Whole command lines, without the program's name. The first also stands in the main help.</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    protected Option<bool> AsJson { get; }

    public Option<bool> Flag(string name, string description) => Declare(new Option<bool>(name), null, description);

    public Option<string> Text(string name, string value, string description, bool required = false) =>
        Declare(new Option<string>(name) { Required = required }, value, description);

    public Option<T?> Number<T>(string name, string value, string description, bool required = false)
        where T : struct, IParsable<T> =>
        Declare(
            new Option<T?>(name) { Required = required, CustomParser = result => Parse<T>(result, name, result.Tokens[0].Value) },
            value,
            description
        );

    public Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        var words = string.Join('|', Enum.GetValues<T>().Select(Formats.Json.Word));
        T? Choose(ArgumentResult result)
        {
            var word = result.Tokens[0].Value;
            if (word.All(char.IsLetter) && Enum.TryParse<T>(word, ignoreCase: true, out var choice))
                return choice;
            result.AddError($"{name} is '{word}', but must be one of {words}.");
            return null;
        }

        return Declare(new Option<T?>(name) { CustomParser = Choose }, words, description);
    }

    /// <summary>Values with commas between them. The option may be repeated.</summary>
    public Option<T[]?> List<T>(string name, string value, string description)
        where T : IParsable<T> =>
        Declare(
            new Option<T[]?>(name)
            {
                Arity = ArgumentArity.OneOrMore,
                CustomParser = result =>
                    [
                        .. result
                            .Tokens.SelectMany(token => token.Value.Split(',', StringSplitOptions.TrimEntries))
                            .Select(item => Parse<T>(result, name, item)!),
                    ],
            },
            value,
            description
        );

    protected Argument<T> Operand<T>(string name, string description, ArgumentArity arity)
    {
        var argument = new Argument<T>(name) { Description = description, Arity = arity };

        // The parser takes any word that it does not know for an operand, a mistyped option too.
        argument.Validators.Add(result =>
        {
            foreach (var token in result.Tokens.Where(token => token.Value.StartsWith("--", StringComparison.Ordinal)))
                result.AddError($"{Name} has no option {token.Value}.");
        });
        Arguments.Add(argument);
        return argument;
    }

    protected abstract void Run(ParseResult parsed);

    private static T? Parse<T>(ArgumentResult result, string name, string text)
        where T : IParsable<T>
    {
        // Left alone, "0,5" would be read as 5, with the comma between thousands.
        if (!text.Contains(',') && T.TryParse(text, CultureInfo.InvariantCulture, out var value))
            return value;
        result.AddError(
            $"{name} is '{text}', but must be {(typeof(T) == typeof(int) ? "a whole number" : "a number such as 0.5 or 1e-3")}."
        );
        return default;
    }

    private Option<T> Declare<T>(Option<T> option, string? value, string description)
    {
        (option.HelpName, option.Description) = (value, description);
        Options.Add(option);
        return option;
    }
}

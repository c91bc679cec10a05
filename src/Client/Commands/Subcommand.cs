using System.CommandLine;
using System.CommandLine.Parsing;
using LOpInf.Grains;
using LOpInf.Mechanics;

namespace LOpInf.Client;

/// <summary>
/// A command of lopinf, with the means to declare options whose errors name the option, the value and the rule.
/// </summary>
internal abstract class Subcommand : Command
{
    public const string JsonOption = "--json";

    protected Subcommand(string name, string description)
        : base(name, description)
    {
        AsJson = Flag(JsonOption, "Print the result as JSON.");
        SetAction(Run);
    }

    /// <summary>Whole command lines, without the program's name.</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    /// <summary>How the help sorts the options, the usual ones first. A command with few options needs no groups.</summary>
    public virtual IReadOnlyList<OptionGroup> Groups => [];

    protected Option<bool> AsJson { get; }

    public Option<bool> Flag(string name, string description) => Declare(new Option<bool>(name), null, description);

    public Option<string> Text(string name, string value, string description, bool required = false) =>
        Declare(new Option<string>(name) { Required = required }, value, description);

    public Option<T?> Number<T>(string name, string value, string description, bool required = false)
        where T : struct, IParsable<T>
    {
        var option = Parsed<T?>(name, value, description, ArgumentArity.ExactlyOne, text => OptionText.Parse<T>(name, text));
        option.Required = required;
        return option;
    }

    public Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum =>
        Parsed<T?>(name, OptionText.Choices<T>(), description, ArgumentArity.ExactlyOne, text =>
            OptionText.ParseChoice<T>(name, text)
        );

    /// <summary>Values with commas between them. The option may be repeated.</summary>
    public Option<T[]?> List<T>(string name, string value, string description)
        where T : IParsable<T> =>
        Parsed<T[]?>(name, value, description, ArgumentArity.OneOrMore, text => OptionText.ParseList<T>(name, text));

    /// <param name="parse">
    /// Given the option's words with commas between them. It may throw an <see cref="InputException"/>.
    /// </param>
    public Option<T> Parsed<T>(string name, string? value, string description, ArgumentArity arity, Func<string, T> parse)
    {
        T? ParseOrComplain(ArgumentResult result)
        {
            try
            {
                return parse(string.Join(',', result.Tokens.Select(token => token.Value)));
            }
            catch (InputException failure)
            {
                result.AddError(failure.Message);
                return default;
            }
        }

        return Declare(new Option<T>(name) { Arity = arity, CustomParser = ParseOrComplain }, value, description);
    }

    protected Argument<T> Operand<T>(string name, string description, ArgumentArity arity)
    {
        var argument = new Argument<T>(name) { Description = description, Arity = arity };
        Arguments.Add(argument);
        return argument;
    }

    protected abstract void Run(ParseResult parsed);

    private Option<T> Declare<T>(Option<T> option, string? value, string description)
    {
        option.HelpName = value;
        option.Description = description;
        if (option.Name == "--out")
            option.Aliases.Add("-o");
        Options.Add(option);
        return option;
    }
}

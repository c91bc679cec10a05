using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using LOpInf.Kernels;
using LOpInf.Mechanics;

namespace LOpInf.Client;

/// <summary>Parses the command line, runs a command, and turns its outcome into a status.</summary>
internal static class Cli
{
    public const int RunFailed = 1;
    private const int BadInput = 2;

    private static readonly Dictionary<string, Func<Terminal, Subcommand>> Commands = NativeBuild.IsThis
        ? OnSingleModels()
        : new([.. OnSingleModels(), .. OnSweeps()]);

    /// <summary>A word that starts with @ is taken as it is, not as a file of arguments.</summary>
    private static ParserConfiguration Parser { get; } = new() { ResponseFileTokenReplacer = null };

    public static bool HasCommand(string name) => Commands.ContainsKey(name);

    public static int Run(string[] arguments, Terminal terminal)
    {
        // MathNet would hand even tiny products to other threads, at a hundred times their cost. The commands have their own.
        MathNet.Numerics.Control.MaxDegreeOfParallelism = 1;

        // Declaring options takes time, so where the first word names a command, only that one is made.
        Subcommand[] commands = Commands.TryGetValue(arguments.FirstOrDefault() ?? "", out var make)
            ? [make(terminal)]
            : [.. Commands.Values.Select(each => each(terminal))];
        var root = new RootCommand("Learns a small, stable model of a nonlinear vibrating structure from recorded motion.");
        foreach (var command in commands)
            root.Subcommands.Add(command);
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!, commands);

        var parsed = root.Parse(arguments, Parser);
        if (Variables.Arguments(parsed).ToArray() is [_, ..] more)
            parsed = root.Parse([.. arguments, .. more], Parser);
        if (parsed.Action is ParseErrorAction)
        {
            foreach (var error in parsed.Errors)
                terminal.Error(error.Message);
            terminal.Note($"See 'lopinf {(parsed.CommandResult.Command is Subcommand used ? used.Name + " " : "")}--help'.");
            return BadInput;
        }

        try
        {
            return parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false, Output = terminal.Out });
        }
        catch (Exception failure) when (IsForeseen(failure))
        {
            terminal.Error(
                failure is OutOfMemoryException
                    ? "There is not enough memory. Take less with --until or --channels."
                    : failure.Message
            );
            return failure is InputException ? BadInput : RunFailed;
        }
        catch (Exception failure) when (!NativeBuild.IsThis)
        {
            terminal.Error($"This is a fault in lopinf. Please report it, with what follows.\n{failure}");
            return RunFailed;
        }
        finally
        {
            terminal.EndProgress();
        }
    }

    private static Dictionary<string, Func<Terminal, Subcommand>> OnSingleModels() =>
        new()
        {
            ["fit"] = terminal => new FitCommand(terminal),
            ["validate"] = terminal => new ValidateCommand(terminal),
            ["predict"] = terminal => new PredictCommand(terminal),
            ["simulate"] = terminal => new SimulateCommand(terminal),
            ["inspect"] = terminal => new InspectCommand(terminal),
            ["convert"] = terminal => new ConvertCommand(terminal),
            ["analyze"] = terminal => new AnalyzeCommand(terminal),
            ["response"] = terminal => new ResponseCommand(terminal),
            ["export"] = terminal => new ExportCommand(terminal),
        };

    private static Dictionary<string, Func<Terminal, Subcommand>> OnSweeps() =>
        new()
        {
            ["reproduce"] = terminal => new ReproduceCommand(terminal),
            ["sweep"] = terminal => new SweepCommand(terminal),
            ["silo"] = _ => new SiloCommand(),
            ["dashboard"] = terminal => new DashboardCommand(terminal),
        };

    private static bool IsForeseen(Exception failure) =>
        failure
            is InputException
                or RunException
                or OutOfMemoryException
                or IOException
                or DllNotFoundException
                or DeviceException;

    private sealed class HelpWithExamples(HelpAction help, Subcommand[] commands) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var status = help.Invoke(parseResult);
            var examples = parseResult.CommandResult.Command is Subcommand command
                ? command.Examples
                : commands.Select(c => c.Examples[0]);
            parseResult.InvocationConfiguration.Output.WriteLine(
                $"Examples:{string.Concat(examples.Select(example => $"\n  lopinf {example}"))}"
            );
            return status;
        }
    }
}

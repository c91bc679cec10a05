using System.Runtime.CompilerServices;

namespace LOpInf.Client;

internal static class Program
{
    private static int Main(string[] arguments)
    {
        var answer = NativeCommands.Run(arguments);
        return answer >= 0 ? answer : RunHere(arguments, NativeCommands.NotesIn(answer));
    }

    // Not inlined, so that a native command loads none of it.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int RunHere(string[] arguments, int notesPrinted)
    {
        var terminal = Terminal.OfConsole();
        if (Environment.GetEnvironmentVariable(NativeCommands.Variable) == "only")
        {
            terminal.Error($"{NativeCommands.Variable} is 'only', but no native build took this command. Unset it.");
            return Cli.RunFailed;
        }
        terminal.SkipNotes(notesPrinted);
        if (arguments is ["predict", ..])
            JitWarmup.Begin();
        return Cli.Run(arguments, terminal);
    }
}

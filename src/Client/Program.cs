namespace LOpInf.Client;

internal static class Program
{
    private static int Main(string[] arguments)
    {
        if (arguments is ["predict", ..]) JitWarmup.Begin();
        return Cli.Run(arguments, new Terminal(Console.OpenStandardOutput(), Console.Error, !Console.IsErrorRedirected));
    }
}

using System.Diagnostics;
using LOpInf.Client;

namespace LOpInf.Bench;

/// <summary>Runs programs in processes of their own, so that start-up and compilation count.</summary>
internal static class Child
{
    public const string Verb = "as-lopinf";

    /// <summary>Acts as lopinf, and then prints the CPU seconds of the whole process.</summary>
    public static int Serve(string[] arguments)
    {
        var status = Cli.Run(arguments, new Terminal(Stream.Null, Console.Error, interactive: false));
        Console.WriteLine(Environment.CpuUsage.TotalTime.TotalSeconds);
        return status;
    }

    /// <summary>The CPU seconds of a lopinf command.</summary>
    public static double Lopinf(params string[] arguments) => double.Parse(Output(Environment.ProcessPath!, [Verb, .. arguments]));

    public static string Output(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["OPENBLAS_NUM_THREADS"] = "1";
        using var process = Process.Start(start)!;
        var (errors, output) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEnd());
        process.WaitForExit();
        return output.Length > 0 && (process.ExitCode == 0 || program != Environment.ProcessPath)
            ? output
            : throw new InvalidOperationException($"{program} failed: {errors.Result}");
    }
}

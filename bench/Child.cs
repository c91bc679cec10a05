using System.Diagnostics;
using System.Text.RegularExpressions;
using LOpInf.Client;

namespace LOpInf.Bench;

/// <param name="PrivateBytes">The peak of the memory that no file backs. Linux only.</param>
internal sealed record Cost(double Seconds, double CpuSeconds, double PrivateBytes);

/// <summary>Runs programs in processes of their own, so that start-up and compilation count.</summary>
internal static class Child
{
    public const string Verb = "as-lopinf";

    public static string Python { get; } = Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3";

    public static string Beside(string name) => Path.Combine(AppContext.BaseDirectory, name);

    /// <summary>Acts as lopinf, and then prints the CPU seconds and the peak private memory of the whole process.</summary>
    public static int Serve(string[] arguments)
    {
        long peak = 0;
        void Sample(object? _) =>
            peak = Math.Max(
                peak,
                File.Exists("/proc/self/status")
                    ? 1024 * long.Parse(Regex.Match(File.ReadAllText("/proc/self/status"), @"RssAnon:\s*(\d+)").Groups[1].Value)
                    : 0
            );

        using var sampler = new Timer(Sample, null, 0, 50);
        var status = Cli.Run(arguments, new Terminal(Stream.Null, Console.Error, interactive: false));
        Sample(null);
        Console.WriteLine($"{Environment.CpuUsage.TotalTime.TotalSeconds} {peak}");
        return status;
    }

    public static Cost Lopinf(params object[] arguments)
    {
        var clock = Stopwatch.StartNew();
        var printed = Numbers(Output(Environment.ProcessPath!, [Verb, .. arguments]));
        return new Cost(clock.Elapsed.TotalSeconds, printed[0], printed[1]);
    }

    public static double[] Numbers(string line) => [.. line.Split(' ').Select(double.Parse)];

    public static Process Start(string program, params object[] arguments) =>
        Process.Start(
            new ProcessStartInfo(program, arguments.Select(argument => $"{argument}"))
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;

    /// <summary>A baseline that fails after it has printed its time still counts.</summary>
    public static string Output(string program, params object[] arguments)
    {
        using var process = Start(program, arguments);
        var (errors, output) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEnd());
        process.WaitForExit();
        return process.ExitCode == 0 || (output.Length > 0 && program == Python)
            ? output
            : throw new InvalidOperationException($"{program} failed: {output}{errors.Result}");
    }
}

using System.Diagnostics;
using System.Text.RegularExpressions;

namespace LOpInf.Bench;

/// <param name="PrivateBytes">The peak of the memory that no file backs.</param>
/// <param name="ResidentBytes">The peak of all memory, with the code and the files that are mapped.</param>
internal sealed record Cost(double Seconds, double CpuSeconds, double PrivateBytes, double ResidentBytes)
{
    public string Over(Cost smaller) =>
        $"{Seconds / smaller.Seconds:F1} times the time, {PrivateBytes / smaller.PrivateBytes:F1} times the memory";

    public static Cost Median(IReadOnlyList<Cost> costs) => Each(costs, figures => figures.Order().ElementAt(costs.Count / 2));

    public static Cost Mean(IReadOnlyList<Cost> costs) => Each(costs, figures => figures.Average());

    private static Cost Each(IReadOnlyList<Cost> costs, Func<IEnumerable<double>, double> summary)
    {
        double Of(Func<Cost, double> figure) => summary(costs.Select(figure));
        return new(Of(one => one.Seconds), Of(one => one.CpuSeconds), Of(one => one.PrivateBytes), Of(one => one.ResidentBytes));
    }
}

/// <summary>Runs programs in processes of their own, so that start-up and compilation count. It reads Linux's /proc.</summary>
internal static class Child
{
    // Often enough to meet a peak, and seldom enough to take nothing from the program.
    private const int SampleMilliseconds = 50;

    // Linux counts CPU time in these, whatever its own clock.
    private const double TicksPerSecond = 100;

    public static string Python { get; } = Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3";

    public static string Beside(string name) => Path.Combine(AppContext.BaseDirectory, name);

    public static Cost Lopinf(params object[] arguments) => Measure(Builds.Current, arguments);

    public static Cost Measure(string program, params object[] arguments)
    {
        var before = CpuSeconds("self", ofChildren: true);
        var clock = Stopwatch.StartNew();
        using var process = Start(program, arguments);
        double privateBytes = 0;
        double residentBytes = 0;
        void Sample(int id)
        {
            privateBytes = Math.Max(privateBytes, Bytes(id, "RssAnon"));
            residentBytes = Math.Max(residentBytes, Bytes(id, "VmHWM"));
        }

        using (new Timer(id => Sample((int)id!), process.Id, SampleMilliseconds, SampleMilliseconds))
            Finish(process);
        return new Cost(clock.Elapsed.TotalSeconds, CpuSeconds("self", ofChildren: true) - before, privateBytes, residentBytes);
    }

    /// <summary>That a running process has taken so far.</summary>
    public static double CpuSeconds(Process process) => CpuSeconds($"{process.Id}", ofChildren: false);

    public static double[] Numbers(string line) => [.. line.Split(' ').Select(double.Parse)];

    public static Process Start(string program, params object[] arguments) =>
        Process.Start(
            new ProcessStartInfo(program, arguments.Select(argument => $"{argument}"))
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;

    public static string Output(string program, params object[] arguments)
    {
        using var process = Start(program, arguments);
        return Finish(process);
    }

    /// <summary>A baseline that fails after it has printed its time still counts.</summary>
    private static string Finish(Process process)
    {
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        var program = process.StartInfo.FileName;
        return process.ExitCode == 0 || (output.Length > 0 && program == Python)
            ? output
            : throw new InvalidOperationException($"{program} failed: {output}{errors.Result}");
    }

    /// <param name="ofChildren">Gives that of its children that have ended, in place of its own.</param>
    private static double CpuSeconds(string process, bool ofChildren)
    {
        // After the name come eleven other fields, then the user's and the system's time, and then the same of the children.
        const int firstTime = 11;
        var line = File.ReadAllText($"/proc/{process}/stat");
        var fields = line[(line.LastIndexOf(')') + 2)..].Split(' ');
        return fields.Skip(firstTime + (ofChildren ? 2 : 0)).Take(2).Sum(double.Parse) / TicksPerSecond;
    }

    /// <summary>Zero once the process has ended.</summary>
    private static double Bytes(int process, string name)
    {
        try
        {
            var found = Regex.Match(File.ReadAllText($"/proc/{process}/status"), $@"{name}:\s*(\d+) kB");
            return found.Success ? 1024 * double.Parse(found.Groups[1].Value) : 0;
        }
        catch (IOException)
        {
            return 0;
        }
    }
}

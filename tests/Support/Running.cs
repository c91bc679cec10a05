using System.Diagnostics;
using System.Text;

namespace LOpInf.Tests;

/// <summary>A process that a test has started. It is killed, by its id, when the test ends.</summary>
internal sealed class Running : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Process process;
    private readonly StringBuilder said = new();

    public Running(string program, IEnumerable<object> arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments.Select(argument => $"{argument}"))
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        process = Process.Start(start)!;
        process.OutputDataReceived += Hear;
        process.ErrorDataReceived += Hear;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public static string Executable => Path.Combine(AppContext.BaseDirectory, "lopinf");

    /// <summary>Standard output and standard error so far.</summary>
    public string Said
    {
        get
        {
            lock (said)
                return said.ToString();
        }
    }

    public bool HasExited => process.HasExited;

    public static Running Lopinf(params object[] arguments) => new(Executable, arguments);

    public static void Until(Func<bool> condition, Func<string> otherwise)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(20))
            Assert.True(clock.Elapsed < Patience, otherwise());
    }

    public Running Hear(string text)
    {
        Until(() => Said.Contains(text) || HasExited, () => Said);
        if (HasExited)
            process.WaitForExit();
        Assert.Contains(text, Said);
        return this;
    }

    public Running Ends(int status)
    {
        Assert.True(process.WaitForExit(Patience), Said);
        process.WaitForExit();
        Assert.True(process.ExitCode == status, $"Status {process.ExitCode}: {Said}");
        return this;
    }

    public Running Terminate()
    {
        using var kill = Process.Start("sh", ["-c", $"kill -TERM {process.Id}"]);
        kill.WaitForExit();
        return this;
    }

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private void Hear(object sender, DataReceivedEventArgs line)
    {
        lock (said)
            said.AppendLine(line.Data);
    }
}

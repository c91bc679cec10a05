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

    public int Id => process.Id;

    public static Running Lopinf(params object[] arguments) => new(Executable, arguments);

    /// <summary>Whether a program is installed, and ends with status 0.</summary>
    public static bool Succeeds(string program, params object[] arguments)
    {
        if (!Scratch.Programs(program).Any())
            return false;
        using var running = new Running(program, arguments);
        return running.process.WaitForExit(Patience) && running.process.ExitCode == 0;
    }

    public static void Until(Func<bool> condition, Func<string> otherwise, TimeSpan? interval = null)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(interval ?? TimeSpan.FromMilliseconds(20)))
            if (clock.Elapsed > Patience)
                Assert.Fail(otherwise());
    }

    /// <summary>The number of lines so far that hold a text.</summary>
    public int Count(string text) => Said.Split('\n').Count(line => line.Contains(text));

    public Running Hear(string text, int times = 1)
    {
        Until(() => Count(text) >= times || HasExited, () => Said);
        if (HasExited)
            process.WaitForExit();
        Assert.True(Count(text) >= times, $"'{text}' is not {times} time(s) in: {Said}");
        return this;
    }

    public Running Ends(int status)
    {
        Assert.True(process.WaitForExit(Patience), Said);
        process.WaitForExit();
        Assert.True(process.ExitCode == status, $"Status {process.ExitCode}: {Said}");
        return this;
    }

    public Running Terminate() => Signal("TERM");

    public Running Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {process.Id}"]);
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

using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Learning;

namespace LOpInf.Client;

/// <summary>Results go to standard output. Progress, notes and errors go to standard error.</summary>
/// <param name="interactive">Whether a bar can be redrawn in place. In a log, progress is a line now and then.</param>
internal sealed class Terminal(Stream output, TextWriter errors, bool interactive)
{
    private readonly StatusLine status = new(errors, interactive);
    private int skipped;

    /// <summary>How many there have been, with the warnings.</summary>
    public int Notes { get; private set; }

    public TextWriter Out { get; } = new StreamWriter(output) { AutoFlush = true };

    /// <summary>
    /// A program that runs this one gets UTF-8, whatever the locale. With LOPINF_PROGRESS=live it also gets progress as a
    /// terminal does, to show in its own way.
    /// </summary>
    public static Terminal OfConsole()
    {
        var isLive = !Console.IsErrorRedirected || Variables.Read("LOPINF_PROGRESS") == "live";
        if (OperatingSystem.IsWindows())
            return new(WindowsConsole.OpenOutput(), Utf8(WindowsConsole.OpenErrors()), isLive);
        var errors = Console.IsErrorRedirected ? Utf8(Console.OpenStandardError()) : Console.Error;
        return new(Console.OpenStandardOutput(), errors, isLive);

        static TextWriter Utf8(Stream stream) => TextWriter.Synchronized(new StreamWriter(stream) { AutoFlush = true });
    }

    /// <summary>Prints the result of a command, for a script or for a person.</summary>
    public void Result(bool asJson, JsonNode json, string text)
    {
        EndProgress();
        if (asJson)
            Json.Write(output, json);
        else
            Out.WriteLine(text);
    }

    public void Note(string message) =>
        status.Interrupt(() =>
        {
            if (Notes++ >= skipped)
                errors.WriteLine(message);
        });

    /// <summary>For a command that starts again, and would repeat its first notes.</summary>
    public void SkipNotes(int count) => skipped = count;

    public void Warn(string message) => Note($"warning: {message}");

    public void Error(string message) => Note($"error: {message}");

    /// <summary>Shows how far a stage is, from 0 to 1, until another is shown.</summary>
    public void Progress(string stage, double done) => status.Show(stage, Math.Clamp(done, 0, 1), "");

    public void Progress(FitProgress fit) => status.Show(fit.Stage, fit.SoFar is null ? fit.Done : null, fit.SoFar ?? "");

    /// <summary>Shows a stage whose end cannot be foreseen.</summary>
    public void Working(string stage) => status.Show(stage, null, "");

    public void EndProgress() => status.End();
}

using System.Diagnostics;
using System.Text.Json.Nodes;
using LOpInf.Formats;

namespace LOpInf.Client;

/// <summary>Results go to standard output. Progress, notes and errors go to standard error.</summary>
/// <param name="interactive">Whether a bar can be redrawn in place. In a log, progress is a line now and then.</param>
internal sealed class Terminal(Stream output, TextWriter errors, bool interactive)
{
    private const int BarWidth = 24;

    // In seconds: a bar should move smoothly, but a log should stay short.
    private readonly double firstDrawDelay = interactive ? 0.3 : 2;
    private readonly double drawInterval = interactive ? 0.1 : 10;

    private readonly Lock gate = new();
    private readonly Stopwatch stageClock = new();
    private string stage = "";
    private double nextDraw;
    private int drawn;

    public TextWriter Out { get; } = new StreamWriter(output) { AutoFlush = true };

    /// <summary>Prints the result of a command, for a script or for a person.</summary>
    public void Result(bool asJson, JsonNode json, string text)
    {
        Erase();
        if (asJson)
            Json.Write(output, json);
        else
            Out.WriteLine(text);
    }

    public void Note(string message)
    {
        Erase();
        errors.WriteLine(message);
    }

    public void Warn(string message) => Note($"warning: {message}");

    public void Error(string message) => Note($"error: {message}");

    /// <summary>Shows how far a stage is, from 0 to 1. A stage that ends quickly is never shown.</summary>
    public void Progress(string name, double done)
    {
        lock (gate)
        {
            if (name != stage)
            {
                stage = name;
                nextDraw = firstDrawDelay;
                stageClock.Restart();
            }
            var seconds = stageClock.Elapsed.TotalSeconds;
            if (seconds < nextDraw || done <= 0)
                return;
            nextDraw = seconds + drawInterval;

            var filled = (int)(BarWidth * Math.Min(done, 1));
            var left = (long)Math.Ceiling(seconds * Math.Max(0, 1 - done) / done);
            var line = $"{name} [{new string('#', filled),-BarWidth}] {100 * done,3:F0}%  {left / 60}:{left % 60:00} left";
            errors.Write(interactive ? $"\r{line.PadRight(drawn)}" : line + errors.NewLine);
            drawn = interactive ? line.Length : 0;
        }
    }

    private void Erase()
    {
        lock (gate)
        {
            if (drawn > 0)
                errors.Write($"\r{new string(' ', drawn)}\r");
            drawn = 0;
        }
    }
}

using System.Diagnostics;

namespace LOpInf.Client;

/// <summary>
/// Says what a command is doing. A timer draws it, so that it stays true while the work is silent. Quick work never shows.
/// </summary>
/// <param name="interactive">Whether the line can be redrawn in place. In a log there is one now and then.</param>
internal sealed class StatusLine(TextWriter errors, bool interactive)
{
    private const int BarWidth = 24;

    // A bar should move smoothly, but a log should stay short.
    private readonly TimeSpan firstDelay = TimeSpan.FromSeconds(interactive ? 0.3 : 2);
    private readonly TimeSpan interval = TimeSpan.FromSeconds(interactive ? 0.1 : 10);

    private readonly Lock gate = new();
    private Showing? showing;
    private int drawn;

    /// <param name="done">From 0 to 1. Null where the end cannot be foreseen.</param>
    public void Show(string stage, double? done, string soFar)
    {
        lock (gate)
        {
            showing ??= new Showing(new Timer(_ => Draw(), null, firstDelay, interval));
            if (stage != showing.Stage)
            {
                showing.Stage = stage;
                showing.Clock.Restart();
                showing.Forecast = new();
            }
            showing.Done = done;
            showing.SoFar = soFar;
        }
    }

    /// <summary>Takes the line away while something else is written.</summary>
    public void Interrupt(Action write)
    {
        lock (gate)
        {
            if (drawn > 0)
                errors.Write($"\r{new string(' ', drawn)}\r");
            drawn = 0;
            write();
        }
    }

    public void End() =>
        Interrupt(() =>
        {
            showing?.Timer.Dispose();
            showing = null;
        });

    private static string Minutes(double seconds) => $"{(long)seconds / 60}:{(long)seconds % 60:00}";

    private static string TextOf(Showing now)
    {
        var seconds = now.Clock.Elapsed.TotalSeconds;
        var elapsed = $"{Minutes(seconds)} so far";
        if (now.Done is not { } done)
            return $"{now.Stage}{(now.SoFar == "" ? "" : ": ")}{now.SoFar}, {elapsed}";

        var bar = new string('#', (int)(BarWidth * done));
        var time = now.Forecast.Left(seconds, done) is { } left ? $"{Minutes(Math.Ceiling(left))} left" : elapsed;
        return $"{now.Stage} [{bar,-BarWidth}] {(int)(100 * done),3}%  {time}";
    }

    private void Draw()
    {
        lock (gate)
        {
            if (showing is null)
                return;
            var line = TextOf(showing);
            try
            {
                errors.Write(interactive ? $"\r{line.PadRight(drawn)}" : line + errors.NewLine);
                drawn = interactive ? line.Length : 0;
            }
            catch (IOException)
            {
                // On a timer's thread this would end the process, and with it work that may still be saved.
            }
        }
    }

    private sealed class Showing(Timer timer)
    {
        public Timer Timer => timer;

        public Stopwatch Clock { get; } = new();

        public string Stage { get; set; } = "";

        public double? Done { get; set; }

        public string SoFar { get; set; } = "";

        public Forecast Forecast { get; set; } = new();
    }
}

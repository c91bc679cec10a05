using LOpInf.Grains;
using LOpInf.Mechanics;
using LOpInf.Silo;

namespace LOpInf.Client;

/// <summary>A planned sweep on a silo or a cluster, as its client sees it.</summary>
internal sealed class Sweep(IConnection connection, Plan plan, Terminal terminal)
{
    public string Name { get; } = connection.Store.Add(plan);

    private ISweepGrain Grain => connection.Grains.GetGrain<ISweepGrain>(Name);

    public static RunException Stopped() => new("The sweep was stopped. Nothing is lost: run the same command again to resume.");

    public Task Start() => connection.Tell(Grain.Start);

    public Task Cancel() => connection.Tell(Grain.Cancel);

    /// <summary>Shows progress until the sweep is over, or the user interrupts.</summary>
    public async Task<SweepProgress?> Follow()
    {
        using var interrupt = new Interrupt();
        var clock = System.Diagnostics.Stopwatch.StartNew();

        // Asking costs the silos a little, so it is done less often as the sweep goes on.
        for (
            int? already = null;
            !interrupt.Token.IsCancellationRequested;
            await Task.Delay((int)Math.Clamp(clock.ElapsedMilliseconds / 100, 50, 500))
        )
        {
            var progress = await connection.Ask(Grain.Progress);
            if (progress.Unknown > 0)
                continue;
            if (already is null)
                terminal.Note($"{plan.Runs.Length} runs, of which {already = progress.Already} are done already.");
            if (progress.IsOver())
                return progress;
            terminal.Progress("Sweeping", 1 - progress.Open() / Math.Max(1.0, plan.Runs.Length - already!.Value));
        }
        return null;
    }

    /// <summary>Writes the results, and then raises where some of them are still to come.</summary>
    public void Conclude(string folder, Action<SweepSummary> show)
    {
        var summary = SweepFiles.Write(folder, plan, connection);
        show(summary);
        var unfinished = plan
            .Runs.Select(run => connection.Ask(connection.Grains.GetGrain<IRunGrain>(run.Id).Summary).GetAwaiter().GetResult())
            .Where(run => run.MayPass || !run.IsSettled())
            .Select(run => run.Reason)
            .ToList();
        if (unfinished.Count > 0)
            throw new RunException(
                $"{unfinished.Count} run(s) did not finish. {unfinished.Find(reason => reason is not null)} Nothing is lost: run the same command again to resume."
            );
        if (!summary.Counts.ContainsKey(Status.Ok))
            throw new RunException($"No row has a result. {summary.FirstReason}");
        if (summary.FirstReason is { } reason)
            terminal.Warn($"Some rows have no result. The first: {reason}");
    }
}

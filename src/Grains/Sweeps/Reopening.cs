namespace LOpInf.Grains;

/// <summary>Puts back those runs of a plan whose outcomes will not do.</summary>
internal sealed class Reopening(IGrainFactory grains, Store store, Backlog backlog)
{
    /// <summary>Those that may end otherwise, those whose products are lost, and on request the outdated ones.</summary>
    /// <returns>The summaries of the runs after that.</returns>
    public async Task<RunSummary[]> Of(Run[] runs, bool includingOutdated)
    {
        var summaries = await Task.WhenAll(runs.Select(run => RunOf(run.Id).Reopen()));
        var lost = await Task.Run(() => summaries.Select(HasLostProduct).ToArray());
        var forgetsAny = false;
        foreach (var (run, summary, isLost) in runs.Zip(summaries, lost))
        {
            if (!isLost && !(includingOutdated && summary.IsOutdated()))
                continue;
            await Forget(run);
            forgetsAny = true;
        }
        return forgetsAny ? await Task.WhenAll(runs.Select(run => RunOf(run.Id).Summary())) : summaries;
    }

    /// <summary>Returns the runs that were put back.</summary>
    public async Task<string[]> IfLost(Run run)
    {
        var summary = await RunOf(run.Id).Summary();
        return await Task.Run(() => HasLostProduct(summary)) ? await Forget(run) : [];
    }

    private bool HasLostProduct(RunSummary summary) => summary.Products?.Any(store.HasLost) == true;

    /// <summary>
    /// A training may give another model on another machine, so its scores go with it. They go first, so that a crash
    /// between the two leaves none behind. A simulation gives the same bits at every vector width.
    /// </summary>
    private async Task<string[]> Forget(Run run)
    {
        string[] runs = run.Job is TrainingJob ? [.. backlog.From(run.Id).Reverse()] : [run.Id];
        foreach (var id in runs)
            await RunOf(id).Forget();
        return runs;
    }

    private IRunGrain RunOf(string run) => grains.GetGrain<IRunGrain>(run);
}

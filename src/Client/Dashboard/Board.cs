using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Grains;
using LOpInf.Reports;
using LOpInf.Silo;

namespace LOpInf.Client;

/// <summary>What the dashboard shows. A name that it does not know throws a <see cref="KeyNotFoundException"/>.</summary>
internal sealed class Board(ISweeps sweeps)
{
    // The overview is asked for every second, and each sweep and run in it costs a call.
    private const int MaxSweeps = 20;
    private const int MaxRuns = 12;

    private readonly ConcurrentDictionary<string, Plan> plans = [];

    // What is neither retryable nor outdated would only come out the same again, so it is asked for once.
    private readonly ConcurrentDictionary<string, Outcome> outcomes = [];
    private readonly ConcurrentDictionary<string, RunSummary> summaries = [];

    /// <param name="sweep">The one to show even if it is old, and whose runs are listed. Null takes the newest.</param>
    public async Task<JsonObject> Overview(string? sweep)
    {
        var view = await sweeps.View();
        var overview = await view.Overview();
        var listings = overview
            .Sweeps.OrderByDescending(listing => listing.Started)
            .Where((listing, k) => k < MaxSweeps || listing.Sweep == sweep)
            .ToArray();
        var chosen = (listings.FirstOrDefault(listing => listing.Sweep == sweep) ?? listings.FirstOrDefault())?.Sweep;
        return new JsonObject
        {
            ["chosen"] = chosen,
            ["sweeps"] = new JsonArray(
                await Task.WhenAll(listings.Select(listing => Describe(view, listing, listing.Sweep == chosen)))
            ),
            ["silos"] = Json.Array(overview.Silos.OrderBy(silo => silo.Silo), silo => new JsonObject
            {
                ["name"] = silo.Silo,
                ["cores"] = silo.Cores,
                ["busy"] = silo.BusyCores,
                ["bytes"] = silo.Bytes,
                ["busyBytes"] = silo.BusyBytes,
                ["trouble"] = silo.IsResting ? silo.Trouble : null,
            }),
        };
    }

    public async Task<JsonObject> Rows(string sweep)
    {
        var (view, results) = await ResultsOf(sweep);
        return await Task.Run(() =>
            results.Plan.Loads is null
                ? SweepTable.ToJson(results, run => SummaryOf(view, run).GetAwaiter().GetResult())
                : LoadTable.ForDashboard(new LoadResults(results))
        );
    }

    /// <summary>A row of a load sweep, with its motion, which is simulated now.</summary>
    /// <param name="number">From 1, as in results.csv.</param>
    public async Task<JsonObject> Case(string sweep, int number)
    {
        var (_, results) = await ResultsOf(sweep);
        return results.Plan.Loads is not null && number >= 1 && number <= results.Plan.Models.Length * results.Plan.Cases
            ? await Task.Run(() => LoadTable.OneCase(new LoadResults(results), number))
            : throw new KeyNotFoundException("This sweep has no such load case.");
    }

    public async Task<Page> Report(string sweep, string run)
    {
        var (view, job, outcome) = await FindTraining(sweep, run);
        Dictionary<string, Outcome> needs = [];
        foreach (var need in job.Needs())
            needs[need] = (await view.Outcome(need))!;
        return FitReport.Of(new FitSummary(StoredFit.ResultOf(view.Store, job, outcome, needs)));
    }

    public async Task<Stream> Model(string sweep, string run)
    {
        var (view, _, outcome) = await FindTraining(sweep, run);
        return view.Store.OpenRead(outcome.Product!);
    }

    /// <param name="run">Null where the call is about the whole sweep.</param>
    public async Task Steer(string sweep, string? run, Func<IGrainFactory, Task> call)
    {
        var (_, plan) = await FindSweep(sweep);
        if (run is not null)
            FindRun(plan, run);
        await sweeps.Steer(sweep, call);
    }

    private static Run FindRun(Plan plan, string run) =>
        Array.Find(plan.Runs, planned => planned.Id == run) ?? throw new KeyNotFoundException("This sweep has no such run.");

    private async Task<JsonNode?> Describe(ISweepView view, Listing listing, bool withRuns)
    {
        var plan = plans.GetOrAdd(listing.Sweep, view.Store.Read<Plan>);
        var progress = await view.Progress(listing.Sweep, plan);
        var isRunning = !progress.IsOver() && !progress.Paused;
        var rate =
            isRunning && progress.Finished is [var first, _, ..]
                ? (progress.Finished.Length - 1) / (DateTimeOffset.UtcNow - first).TotalSeconds
                : double.NaN;

        async Task<JsonArray> Runs(params Status[] statuses) =>
            new(
                await Task.WhenAll(
                    plan.Runs.Where((_, k) => withRuns && statuses.Contains((Status)progress.Statuses[k]))
                        .Take(MaxRuns)
                        .Select(run => Describe(view, plan, run))
                )
            );

        return new JsonObject
        {
            ["id"] = listing.Sweep,
            ["study"] = listing.Study,
            ["started"] = listing.Started,
            ["state"] =
                progress.Open() == 0 ? "finished"
                : progress.Cancelled ? "cancelled"
                : isRunning ? "running"
                : "stopped",
            ["runs"] = plan.Runs.Length,
            ["counts"] = new JsonObject(
                Enum.GetValues<Status>()
                    .Select(status => KeyValuePair.Create(Json.Word(status), (JsonNode?)progress.Count(status)))
            ),
            ["perMinute"] = Json.Finite(60 * rate),
            ["secondsLeft"] = Json.Finite(progress.Open() / rate),
            ["running"] = await Runs(Status.Running),
            ["troubled"] = await Runs(Status.Failed, Status.Diverged, Status.Cancelled),
        };
    }

    private async Task<JsonNode?> Describe(ISweepView view, Plan plan, Run run)
    {
        var summary = await SummaryOf(view, run.Id);
        return new JsonObject
        {
            ["id"] = run.Id,
            ["kind"] = run.Job.Kind(),
            ["label"] = plan.LabelOf(run),
            ["status"] = Json.Word(summary.Status),
            ["reason"] = summary.Reason,
            ["mayPass"] = summary.IsRetryable,
            ["silo"] = summary.Silo,
            ["stage"] = summary.Activity?.Stage,
            ["done"] = summary.Activity?.Done,
            ["chart"] = summary.Activity?.Losses is { } losses && run.Job is TrainingJob job
                ? ModelCharts.Losses(losses, job.Options.Method).ToJson()
                : null,
        };
    }

    private async Task<Outcome?> OutcomeOf(ISweepView view, string run)
    {
        var outcome = outcomes.GetValueOrDefault(run) ?? await view.Outcome(run);
        if (outcome is { IsRetryable: false } && !outcome.IsOutdated())
            outcomes.TryAdd(run, outcome);
        return outcome;
    }

    private async Task<RunSummary> SummaryOf(ISweepView view, string run)
    {
        var summary = summaries.GetValueOrDefault(run) ?? await view.Summary(run);
        if (summary.IsFinal() && !summary.IsOutdated())
            summaries.TryAdd(run, summary);
        return summary;
    }

    private async Task<(ISweepView View, Plan Plan)> FindSweep(string sweep)
    {
        var view = await sweeps.View();
        if ((await view.Overview()).Sweeps.All(listing => listing.Sweep != sweep))
            throw new KeyNotFoundException("There is no such sweep.");
        return (view, plans.GetOrAdd(sweep, view.Store.Read<Plan>));
    }

    /// <summary>Of the runs that have ended by now.</summary>
    private async Task<(ISweepView View, SweepResults Results)> ResultsOf(string sweep)
    {
        var (view, plan) = await FindSweep(sweep);
        var statuses = (await view.Progress(sweep, plan)).Statuses;
        var ended = plan.Runs.Where((_, k) => statuses[k] > (byte)Status.Running).Select(run => run.Id).ToHashSet();
        Outcome? OutcomeIfEnded(string run) => ended.Contains(run) ? OutcomeOf(view, run).GetAwaiter().GetResult() : null;

        return (view, new SweepResults(plan, view.Store, OutcomeIfEnded));
    }

    private async Task<(ISweepView View, TrainingJob Job, Outcome Outcome)> FindTraining(string sweep, string run)
    {
        var (view, plan) = await FindSweep(sweep);
        return FindRun(plan, run).Job is TrainingJob job && await OutcomeOf(view, run) is { Trained: not null } outcome
            ? (view, job, outcome)
            : throw new KeyNotFoundException("This run has no model.");
    }
}

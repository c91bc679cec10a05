using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Grains;
using LOpInf.Learning;
using LOpInf.Silo;

namespace LOpInf.Client;

/// <summary>What the dashboard shows. A name that it does not know throws a <see cref="KeyNotFoundException"/>.</summary>
internal sealed class Board(ISweeps sweeps)
{
    private const int MostSweeps = 20,
        MostRuns = 12;

    private readonly ConcurrentDictionary<string, Plan> plans = [];

    // What cannot pass never changes, so it is asked for once.
    private readonly ConcurrentDictionary<string, Outcome> outcomes = [];
    private readonly ConcurrentDictionary<string, RunSummary> summaries = [];

    /// <param name="sweep">The one to show even if it is old, and whose runs are listed. Null takes the newest.</param>
    public async Task<JsonObject> Overview(string? sweep)
    {
        var view = await sweeps.View();
        var overview = await view.Overview();
        var listings = overview
            .Sweeps.OrderByDescending(listing => listing.Started)
            .Where((listing, k) => k < MostSweeps || listing.Sweep == sweep)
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
            }),
        };
    }

    public async Task<JsonObject> Rows(string sweep)
    {
        var (view, plan, _) = await Find(sweep, null);
        var statuses = (await view.Progress(sweep, plan)).Statuses;
        var ended = plan.Runs.Where((_, k) => statuses[k] > (byte)Status.Running).Select(run => run.Id).ToHashSet();
        return await Task.Run(() =>
            SweepTable.ToJson(
                new Results(plan, view.Store, run => ended.Contains(run) ? OutcomeOf(view, run).GetAwaiter().GetResult() : null),
                run => SummaryOf(view, run).GetAwaiter().GetResult().Seconds
            )
        );
    }

    public async Task<Page> Report(string sweep, string run)
    {
        var (view, job, outcome) = await Trained(sweep, run);
        Dictionary<string, Outcome> needs = [];
        foreach (var need in job.Needs())
            needs[need] = (await view.Outcome(need))!;
        var (details, model) = (
            view.Store.Read<TrainingDetails>(outcome.Trained!.Details),
            view.Store.Read(outcome.Product!, stream => ModelFile.Read(stream, run))
        );
        var records = Fitter.Split(
            new Execution(view.Store, needs, CancellationToken.None).Records(job),
            job.Options.ValidateFrom
        );
        return FitReport.Of(
            new FitSummary(
                Fitter.Judge(new Learned(model, details.SingularValues, details.Choices) { Losses = details.Losses }, records, 1)
            )
        );
    }

    public async Task<Stream> Model(string sweep, string run) =>
        await Trained(sweep, run) is var (view, _, outcome) ? view.Store.OpenRead(outcome.Product!) : Stream.Null;

    public async Task Steer(string sweep, string? run, Func<IGrainFactory, Task> call)
    {
        await Find(sweep, run);
        await sweeps.Steer(sweep, call);
    }

    private static string Label(Plan plan, Run run) =>
        run.Job switch
        {
            TrainingJob => plan.LabelOf(run.Id),
            GeneralizationJob job => job.Trainings is [var one] ? plan.LabelOf(one) : $"{job.Trainings.Length} models",
            _ => "",
        };

    private async Task<JsonNode?> Describe(ISweepView view, Listing listing, bool withRuns)
    {
        var plan = plans.GetOrAdd(listing.Sweep, view.Store.Read<Plan>);
        var progress = await view.Progress(listing.Sweep, plan);
        var goes = !progress.IsOver() && !progress.Paused;
        var rate =
            goes && progress.Finished is [var first, _, ..]
                ? (progress.Finished.Length - 1) / (DateTimeOffset.UtcNow - first).TotalSeconds
                : double.NaN;

        async Task<JsonArray> Runs(params Status[] statuses) =>
            new(
                await Task.WhenAll(
                    plan.Runs.Where((_, k) => withRuns && statuses.Contains((Status)progress.Statuses[k]))
                        .Take(MostRuns)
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
                : goes ? "running"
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
            ["label"] = Label(plan, run),
            ["status"] = Json.Word(summary.Status),
            ["reason"] = summary.Reason,
            ["mayPass"] = summary.MayPass,
            ["silo"] = summary.Silo,
            ["stage"] = summary.Activity?.Stage,
            ["done"] = summary.Activity?.Done,
            ["chart"] = summary.Activity?.Losses is { } losses
                ? ModelCharts.Losses(losses, run.Job is TrainingJob { Options.Method: "auto" }).ToJson()
                : null,
        };
    }

    private async Task<Outcome?> OutcomeOf(ISweepView view, string run) =>
        outcomes.GetValueOrDefault(run)
        ?? (await view.Outcome(run) is var outcome && outcome is { MayPass: false } ? outcomes[run] = outcome : outcome);

    private async Task<RunSummary> SummaryOf(ISweepView view, string run) =>
        summaries.GetValueOrDefault(run)
        ?? (
            await view.Summary(run) is var summary && summary.IsSettled() && !summary.MayPass ? summaries[run] = summary : summary
        );

    private async Task<(ISweepView View, Plan Plan, Run? Run)> Find(string sweep, string? run)
    {
        var view = await sweeps.View();
        if ((await view.Overview()).Sweeps.All(listing => listing.Sweep != sweep))
            throw new KeyNotFoundException("There is no such sweep.");
        var plan = plans.GetOrAdd(sweep, view.Store.Read<Plan>);
        return (
            view,
            plan,
            run is null
                ? null
                : Array.Find(plan.Runs, planned => planned.Id == run)
                    ?? throw new KeyNotFoundException("This sweep has no such run.")
        );
    }

    private async Task<(ISweepView View, TrainingJob Job, Outcome Outcome)> Trained(string sweep, string run) =>
        await Find(sweep, run) is (var view, _, { Job: TrainingJob job })
        && await OutcomeOf(view, run) is { Trained: not null } outcome
            ? (view, job, outcome)
            : throw new KeyNotFoundException("This run has no model.");
}

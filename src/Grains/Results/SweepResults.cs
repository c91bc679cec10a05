using System.Text.Json;

namespace LOpInf.Grains;

/// <summary>One model on one case.</summary>
/// <param name="Run">The run that decides the row.</param>
internal sealed record ResultRow(int Model, string[] CaseCells, string Run, Outcome Training, CaseResult Result, bool IsOutdated);

/// <summary>The rows of a plan in their fixed order, put together from the outcomes of its runs.</summary>
/// <param name="outcomeOf">Null for a run that has not ended.</param>
internal sealed class SweepResults(Plan plan, Store store, Func<string, Outcome?> outcomeOf)
{
    // A few outcomes of the largest kind. A sweep may have a million scores, which must not all be held.
    private const int MaxCachedScores = 20_000;

    private static readonly Outcome Unfinished = new(Status.Waiting) { IsRetryable = true };

    private readonly Dictionary<string, Outcome> cache = [];
    private readonly Dictionary<(string Batch, string Training), (string Run, int Place)> scoredIn = IndexScores(plan);
    private int cachedScores;

    public Plan Plan => plan;

    public Store Store => store;

    public static SweepResults Of(Plan plan, IConnection connection) =>
        new(plan, connection.Store, run => connection.OutcomeOf(run).GetAwaiter().GetResult());

    /// <summary>A saved model counts as just trained.</summary>
    public Outcome TrainingOf(int model) =>
        plan.Models[model] is { IsSaved: true } saved
            ? new Outcome(Status.Ok) { Product = saved.Training, Numerics = Numerics.Version }
            : OutcomeOf(plan.Models[model].Training);

    public IEnumerable<ResultRow> RowsOf(int model) => plan.Cases == 0 ? [ValidationRow(model)] : CaseRows(model);

    public Outcome OutcomeOf(string run)
    {
        if (cache.TryGetValue(run, out var outcome))
            return outcome;
        if (cachedScores > MaxCachedScores)
        {
            cache.Clear();
            cachedScores = 0;
        }
        outcome = outcomeOf(run) ?? Unfinished;
        cachedScores += outcome.Scores?.Sum(scores => scores.Length) ?? 1;
        return cache[run] = outcome;
    }

    /// <summary>For each batch and model, the run that tries it and the model's place in that run.</summary>
    private static Dictionary<(string, string), (string, int)> IndexScores(Plan plan)
    {
        Dictionary<(string, string), (string, int)> index = [];
        foreach (var run in plan.Runs)
        {
            if (run.Job is not GeneralizationJob job)
                continue;
            foreach (var (place, training) in job.Trainings.Index())
                index.TryAdd((job.Batch, training), (run.Id, place));
        }
        return index;
    }

    /// <summary>Without cases, a model has one row, whose error is its validation error.</summary>
    private ResultRow ValidationRow(int model)
    {
        var training = TrainingOf(model);
        var result = training.Trained is { ValidationError: null } unstable
            ? new CaseResult(Status.Diverged, unstable.Fault)
            : new CaseResult(training.Status, training.Reason, training.Trained?.ValidationError);
        return new ResultRow(model, [], plan.Models[model].Training, training, result, training.IsOutdated());
    }

    private IEnumerable<ResultRow> CaseRows(int model)
    {
        var planned = plan.Models[model];
        var training = TrainingOf(model);
        var family = plan.Families[planned.Family];
        using var stream = store.OpenRead(family.Rows);
        foreach (var row in JsonSerializer.DeserializeAsyncEnumerable<PlannedCase>(stream, Stored.Json).ToBlockingEnumerable())
        {
            var batch = family.Batches[row!.Batch];
            var (run, place) = training.Status == Status.Ok ? scoredIn[(batch, planned.Training)] : (planned.Training, 0);
            var outcome = OutcomeOf(run);
            var result = outcome.Scores?[place][row.Place] ?? new CaseResult(outcome.Status, outcome.Reason);
            yield return new ResultRow(model, row.Cells, run, training, result, training.IsOutdated() || outcome.IsOutdated());
        }
    }
}

using System.Text.Json;
using LOpInf.Grains;

namespace LOpInf.Client;

/// <summary>One model on one case.</summary>
/// <param name="Run">The run that decides the row.</param>
internal sealed record Row(int Model, string[] CaseCells, string Run, Outcome Training, CaseResult Result);

/// <summary>The rows of a plan in their fixed order, put together from the outcomes of its runs.</summary>
/// <param name="outcomeOf">Null for a run that has not ended.</param>
internal sealed class Results(Plan plan, Store store, Func<string, Outcome?> outcomeOf)
{
    private const int MostCachedScores = 20_000;

    private static readonly Outcome Unfinished = new(Status.Waiting) { MayPass = true };

    private readonly Dictionary<string, Outcome> cache = [];
    private readonly Dictionary<(string Batch, string Training), (string Run, int Place)> trials = plan
        .Runs.SelectMany(run =>
            run.Job is GeneralizationJob job
                ? job.Trainings.Select((training, place) => (Key: (job.Batch, training), run.Id, place))
                : []
        )
        .DistinctBy(trial => trial.Key)
        .ToDictionary(trial => trial.Key, trial => (trial.Id, trial.place));

    private int cachedScores;

    public Plan Plan => plan;

    public static Results Of(Plan plan, Silo.IConnection connection) =>
        new(plan, connection.Store, run =>
            connection.Ask(connection.Grains.GetGrain<IRunGrain>(run).Outcome).GetAwaiter().GetResult()
        );

    public Outcome TrainingOf(int model) => OutcomeOf(plan.Models[model].Training);

    /// <summary>Without cases, a model has one row, whose error is its validation error.</summary>
    public IEnumerable<Row> RowsOf(int model)
    {
        var (planned, training) = (plan.Models[model], TrainingOf(model));
        if (plan.Cases == 0)
        {
            var unstable = training.Trained is { ValidationError: null };
            yield return new Row(
                model,
                [],
                planned.Training,
                training,
                new(
                    unstable ? Status.Diverged : training.Status,
                    unstable ? training.Trained!.Fault : training.Reason,
                    training.Trained?.ValidationError
                )
            );
            yield break;
        }

        var family = plan.Families[planned.Family];
        using var stream = store.OpenRead(family.Rows);
        foreach (var row in JsonSerializer.DeserializeAsyncEnumerable<PlannedCase>(stream, Stored.Json).ToBlockingEnumerable())
        {
            var (run, place) =
                training.Status == Status.Ok ? trials[(family.Batches[row!.Batch], planned.Training)] : (planned.Training, 0);
            var outcome = OutcomeOf(run);
            yield return new Row(
                model,
                row!.Cells,
                run,
                training,
                outcome.Scores?[place][row.Place] ?? new(outcome.Status, outcome.Reason)
            );
        }
    }

    private Outcome OutcomeOf(string run)
    {
        if (cache.TryGetValue(run, out var outcome))
            return outcome;
        if (cachedScores > MostCachedScores)
            cache.Clear();
        outcome = outcomeOf(run) ?? Unfinished;
        cachedScores = (cache.Count == 0 ? 0 : cachedScores) + (outcome.Scores?.Sum(scores => scores.Length) ?? 1);
        return cache[run] = outcome;
    }
}

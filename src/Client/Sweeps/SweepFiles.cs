using LOpInf.Formats;
using LOpInf.Grains;
using LOpInf.Silo;

namespace LOpInf.Client;

/// <summary>Writes what a sweep leaves for its user: results.csv, results.json, report.html, runs.csv and the models.</summary>
internal static class SweepFiles
{
    public const string ResultsName = "results.csv";

    public static SweepSummary Write(string folder, Plan plan, IConnection connection)
    {
        T Ask<T>(string run, Func<IRunGrain, Task<T>> call) =>
            connection.Ask(() => call(connection.Grains.GetGrain<IRunGrain>(run))).GetAwaiter().GetResult();
        var (results, summary) = (Results.Of(plan, connection), new SweepSummary(plan));
        var models = Enumerable.Range(0, plan.Models.Length);

        foreach (var training in models.Select(results.TrainingOf).Where(training => training.Product is not null))
        {
            using var model = connection.Store.OpenRead(training.Product!);
            var path = Path.Combine(folder, SweepSummary.FileOf(training)!);
            if (!File.Exists(path))
                AtomicFiles.Write((path, model.CopyTo));
        }

        string[] columns =
        [
            "status",
            "error",
            "peak_error",
            "training_error",
            "validation_error",
            "model_rank",
            "verdict",
            "model",
            "reason",
        ];
        var rows = models
            .SelectMany(model => summary.Counting(results, model))
            .Select(row =>
                (string?[])
                    [
                        .. plan.Models[row.Model].Cells,
                        .. row.CaseCells,
                        Json.Word(row.Result.Status),
                        $"{row.Result.Error}",
                        $"{row.Result.PeakError}",
                        $"{row.Training.Trained?.TrainingError}",
                        $"{row.Training.Trained?.ValidationError}",
                        $"{row.Training.Trained?.Rank}",
                        row.Training.Trained?.Verdict,
                        SweepSummary.FileOf(row.Training),
                        row.Result.Reason,
                    ]
            );
        var runs = plan
            .Runs.Select(run => (run, Summary: Ask(run.Id, grain => grain.Summary())))
            .Select(pair =>
                (string?[])
                    [
                        pair.run.Id,
                        pair.run.Job.Kind(),
                        Json.Word(pair.Summary.Status),
                        $"{pair.Summary.Attempts}",
                        $"{Math.Round(pair.Summary.Seconds, 3)}",
                        pair.Summary.Silo,
                        pair.Summary.Reason,
                    ]
            );
        AtomicFiles.Write(
            (Path.Combine(folder, ResultsName), stream =>
                Csv.WriteRows(stream, rows.Prepend([.. plan.ModelAxes, .. plan.CaseAxes, .. columns]))
            ),
            (Path.Combine(folder, "results.json"), stream => Json.Write(stream, summary.ToJson())),
            (Path.Combine(folder, ReportArguments.FileName), stream =>
                new Page($"Sweep {plan.Study}")
                    .App(SweepTable.ToJson(results, run => Ask(run, grain => grain.Summary()).Seconds))
                    .Write(stream)
            ),
            (Path.Combine(folder, "runs.csv"), stream =>
                Csv.WriteRows(stream, runs.Prepend(["run", "kind", "status", "attempts", "seconds", "silo", "reason"]))
            )
        );
        return summary;
    }
}

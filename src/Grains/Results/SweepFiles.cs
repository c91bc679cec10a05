using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Reports;

namespace LOpInf.Grains;

/// <summary>Writes what a sweep leaves for its user: results.csv, results.json, report.html, runs.csv and the models.</summary>
internal static class SweepFiles
{
    public const string ResultsName = "results.csv";

    private static readonly (string Name, Func<ResultRow, string?> Cell)[] ResultColumns =
    [
        ("status", row => Json.Word(row.Result.Status)),
        ("error", row => $"{row.Result.Error}"),
        ("peak_error", row => $"{row.Result.PeakError}"),
        ("training_error", row => $"{row.Training.Trained?.TrainingError}"),
        ("validation_error", row => $"{row.Training.Trained?.ValidationError}"),
        ("model_rank", row => $"{row.Training.Trained?.Rank}"),
        ("verdict", row => row.Training.Trained?.Verdict),
        ("model", row => ModelFileOf(row.Training)),
        ("reason", row => row.Result.Reason),
        ("error_beyond_noise", row => $"{row.Training.Trained?.ErrorBeyondNoise}"),
        ("outdated", row => row.IsOutdated ? "true" : "false"),
    ];

    /// <summary>Relative to the sweep's folder. Null where the training gave no model.</summary>
    public static string? ModelFileOf(Outcome training) => training.Product is { } name ? $"models/{name}.npz" : null;

    /// <param name="note">Told where another command's report is kept.</param>
    public static SweepSummary Write(string folder, Plan plan, IConnection connection, Action<string> note)
    {
        RunSummary SummaryOf(string run) => connection.SummaryOf(run).GetAwaiter().GetResult();

        var results = SweepResults.Of(plan, connection);
        CopyModels(results, connection.Store, folder);

        // The rows are gone through once, so the summary is whole only after results.csv is written.
        var (summary, rows, table) = plan.Loads is null ? OfErrors(results, SummaryOf) : OfLoads(results);
        new ResultFolder(folder, ResultKind.Sweep, note).Write(
            OutputFile.OfRows(ResultsName, rows),
            new OutputFile("results.json", stream => Json.Write(stream, summary.ToJson())),
            new OutputFile(ResultFolder.ReportName, stream => SweepPage.Report(plan.Study, table()).Write(stream)),
            OutputFile.OfRows("runs.csv", RunRows(plan, SummaryOf))
        );
        return summary;
    }

    private static Contents OfErrors(SweepResults results, Func<string, RunSummary> summaryOf)
    {
        var summary = new ErrorSummary(results.Plan);
        return new Contents(summary, ResultRows(results, summary), () => SweepTable.ToJson(results, summaryOf));
    }

    private static Contents OfLoads(SweepResults results)
    {
        var loads = new LoadResults(results);
        var summary = new LoadSummary(loads);
        return new Contents(summary, LoadColumns.Table(loads, summary.Accumulate()), () => LoadTable.ForReport(summary));
    }

    private static void CopyModels(SweepResults results, Store store, string folder)
    {
        foreach (var training in Enumerable.Range(0, results.Plan.Models.Length).Select(results.TrainingOf))
        {
            if (ModelFileOf(training) is not { } name)
                continue;
            using var model = store.OpenRead(training.Product!);
            var path = Path.Combine(folder, name);
            if (!File.Exists(path))
                AtomicFiles.Write((path, model.CopyTo));
        }
    }

    private static IEnumerable<string?[]> ResultRows(SweepResults results, ErrorSummary summary)
    {
        var plan = results.Plan;
        yield return [.. plan.ModelAxes, .. plan.CaseAxes, .. ResultColumns.Select(column => column.Name)];
        foreach (var (index, model) in plan.Models.Index())
            foreach (var row in summary.Accumulate(results, index))
                yield return [.. model.Cells, .. row.CaseCells, .. ResultColumns.Select(column => column.Cell(row))];
    }

    private static IEnumerable<string?[]> RunRows(Plan plan, Func<string, RunSummary> summaryOf)
    {
        yield return ["run", "kind", "status", "attempts", "seconds", "silo", "reason", "numerics", "outdated"];
        foreach (var run in plan.Runs)
        {
            var summary = summaryOf(run.Id);
            yield return
            [
                run.Id,
                run.Job.Kind(),
                Json.Word(summary.Status),
                $"{summary.Attempts}",
                $"{summary.RoundedSeconds()}",
                summary.Silo,
                summary.Reason,
                summary.Numerics,
                summary.IsOutdated() ? "true" : "false",
            ];
        }
    }

    /// <param name="Rows">Those of results.csv.</param>
    /// <param name="Table">Gives what the report shows, once the rows have been gone through.</param>
    private sealed record Contents(SweepSummary Summary, IEnumerable<string?[]> Rows, Func<JsonNode> Table);
}

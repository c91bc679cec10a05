using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Grains;

namespace LOpInf.Client;

/// <summary>Prints the runs of a plan.</summary>
internal static class DryRun
{
    // Enough of a hash to tell the runs of the largest study apart.
    private const int ShortIdLength = 12;

    public static void Print(Plan plan, UnstoredObjects objects, Terminal terminal, bool asJson)
    {
        string What(Run run) =>
            run.Job switch
            {
                GeneralizationJob job => $"{objects.LengthOf(job.Batch)} case(s)  {plan.LabelOf(run)}",
                SimulationJob job => $"{objects.LengthOf(job.Batch)} full-order system(s)",
                _ => plan.LabelOf(run),
            };

        var rows = (long)plan.Models.Length * Math.Max(1, plan.Cases);
        var json = new JsonObject
        {
            ["models"] = plan.Models.Length,
            ["cases"] = plan.Cases,
            ["rows"] = rows,
            ["runs"] = Json.Array(plan.Runs, run => new JsonObject
            {
                ["run"] = run.Id,
                ["kind"] = run.Job.Kind(),
                ["what"] = What(run),
            }),
        };
        var lines = plan.Runs.Select(run => $"{run.Id[..ShortIdLength]}  {run.Job.Kind(),-14}  {What(run)}".TrimEnd() + "\n");
        var total = $"{plan.Models.Length} model(s) on {plan.Cases} case(s) give {rows} row(s), in {plan.Runs.Length} runs.";
        terminal.Result(asJson, json, $"{string.Concat(lines)}{total} Nothing was run.");
    }
}

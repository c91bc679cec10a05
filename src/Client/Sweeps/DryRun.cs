using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Grains;

namespace LOpInf.Client;

/// <summary>Prints the runs of a plan.</summary>
internal static class DryRun
{
    public static void Print(Plan plan, UnstoredObjects objects, Terminal terminal, bool asJson)
    {
        var runs = plan
            .Runs.Select(run =>
                (
                    run.Id,
                    Kind: run.Job.Kind(),
                    What: run.Job switch
                    {
                        GeneralizationJob { Trainings: [var one] } job =>
                            $"{objects.LengthOf(job.Batch)} case(s)  {plan.LabelOf(one)}",
                        GeneralizationJob job => $"{objects.LengthOf(job.Batch)} case(s)  {job.Trainings.Length} models",
                        SimulationJob job => $"{objects.LengthOf(job.Batch)} full-order system(s)",
                        _ => plan.LabelOf(run.Id),
                    }
                )
            )
            .ToArray();
        var rows = (long)plan.Models.Length * Math.Max(1, plan.Cases);
        terminal.Result(
            asJson,
            new JsonObject
            {
                ["models"] = plan.Models.Length,
                ["cases"] = plan.Cases,
                ["rows"] = rows,
                ["runs"] = Json.Array(runs, run => new JsonObject
                {
                    ["run"] = run.Id,
                    ["kind"] = run.Kind,
                    ["what"] = run.What,
                }),
            },
            string.Concat(runs.Select(run => $"{run.Id[..12]}  {run.Kind,-14}  {run.What}".TrimEnd() + "\n"))
                + $"{plan.Models.Length} model(s) on {plan.Cases} case(s) give {rows} row(s), in {runs.Length} runs. Nothing was run."
        );
    }
}

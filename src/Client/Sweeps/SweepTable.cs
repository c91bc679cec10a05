using System.Text.Json.Nodes;
using LOpInf.Formats;

namespace LOpInf.Client;

/// <summary>All rows of a sweep as aggregates.js takes them, for the dashboard and for report.html. Rows are columns of numbers, to stay small.</summary>
internal static class SweepTable
{
    private const int MostReasons = 2000;

    public static JsonObject ToJson(Results results, Func<string, double> secondsOf)
    {
        var (plan, cases, reasons) = (
            results.Plan,
            new Dictionary<int, JsonArray>(),
            new OrderedDictionary<string, int> { [""] = 0 }
        );
        int Place(string reason) =>
            reasons.TryAdd(reasons.Count < MostReasons || reasons.ContainsKey(reason) ? reason : "", reasons.Count)
                ? reasons.Count - 1
                : reasons.GetValueOrDefault(reason);

        JsonObject Describe(int model)
        {
            var (planned, training, rows) = (plan.Models[model], results.TrainingOf(model), results.RowsOf(model).ToArray());
            if (!cases.ContainsKey(planned.Family))
                cases[planned.Family] = Json.Array(rows, row => Json.Array(row.CaseCells, SweepSummary.ValueOf));
            return new JsonObject
            {
                ["cells"] = Json.Array(planned.Cells, SweepSummary.ValueOf),
                ["family"] = planned.Family,
                ["run"] = planned.Training,
                ["file"] = SweepSummary.FileOf(training),
                ["rank"] = training.Trained?.Rank,
                ["validation"] = training.Trained?.ValidationError,
                ["seconds"] = training.Trained is null ? null : Math.Round(secondsOf(planned.Training), 3),
                ["statuses"] = string.Concat(rows.Select(row => (int)row.Result.Status)),
                ["errors"] = Json.Array(rows, row =>
                    row.Result.Error is { } error && double.IsFinite(error) ? double.Parse($"{error:G4}") : null
                ),
                ["reasons"] = rows.Any(row => row.Result.Reason is not null)
                    ? Json.Array(rows, row => Place(row.Result.Reason ?? ""))
                    : null,
            };
        }

        return new JsonObject
        {
            ["name"] = plan.Study,
            ["modelAxes"] = Json.Array(plan.ModelAxes, axis => axis),
            ["caseAxes"] = Json.Array(plan.CaseAxes, axis => axis),
            ["statusNames"] = Json.Array(Enum.GetValues<Grains.Status>(), status => Json.Word(status)),
            ["colours"] = Json.Array(Chart.Colours, colour => colour),
            ["models"] = Json.Array(Enumerable.Range(0, plan.Models.Length), Describe),
            ["cases"] = new JsonObject(cases.Select(family => KeyValuePair.Create($"{family.Key}", (JsonNode?)family.Value))),
            ["reasons"] = Json.Array(reasons.Keys, reason => reason),
        };
    }
}

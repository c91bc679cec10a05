using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Grains;
using LOpInf.Studies;

namespace LOpInf.Client;

/// <summary>The aggregates of a sweep, for results.json and the terminal.</summary>
internal sealed class SweepSummary(Plan plan)
{
    private const int MostLines = 20;

    private readonly List<(Standing Standing, Outcome Training, int Failed)> models = [];

    public Dictionary<Status, int> Counts { get; } = [];

    /// <summary>Of the first row that is not ok.</summary>
    public string? FirstReason { get; private set; }

    /// <summary>The model with the least validation error, or -1.</summary>
    public int Best => Aggregates.best(Standings);

    private Standing[] Standings => [.. models.Select(model => model.Standing)];

    private string[] GroupAxes => Aggregates.withoutSeed(plan.ModelAxes, plan.ModelAxes);

    public static string? FileOf(Outcome training) => training.Product is { } name ? $"models/{name}.npz" : null;

    /// <summary>Passes on the rows of the next model, and counts them in.</summary>
    public IEnumerable<Row> Counting(Results results, int model)
    {
        List<double> errors = [];
        foreach (var row in results.RowsOf(model))
        {
            errors.Add(row.Result.Error ?? double.PositiveInfinity);
            Counts[row.Result.Status] = Counts.GetValueOrDefault(row.Result.Status) + 1;
            FirstReason ??= row.Result.Reason;
            yield return row;
        }
        var training = results.TrainingOf(model);
        var standing = new Standing(
            plan.Models[model].Cells,
            training.Trained?.ValidationError ?? double.PositiveInfinity,
            Spread.Of(errors)
        );
        models.Add((standing, training, errors.Count(double.IsInfinity)));
    }

    public JsonObject ToJson() =>
        new()
        {
            ["format_version"] = Stored.FormatVersion,
            ["name"] = plan.Study,
            ["rows"] = new JsonObject(
                Counts
                    .OrderBy(count => count.Key)
                    .Select(count => KeyValuePair.Create(Json.Word(count.Key), (JsonNode?)count.Value))
            ),
            ["best"] = Best is >= 0 and var best ? Describe(models[best]) : null,
            ["over_seeds"] = Json.Array(Aggregates.overSeeds(plan.ModelAxes, Standings), group => new JsonObject
            {
                ["axes"] = Axes(GroupAxes, group.Cells),
                ["seeds"] = group.Seeds,
                ["validation_error"] = Describe(group.ValidationError),
                ["error"] = Describe(group.Error),
            }),
            ["models"] = Json.Array(models, Describe),
        };

    public override string ToString()
    {
        static string Percent(double error) => double.IsFinite(error) ? Mechanics.Text.percent(error) : "failed";
        var groups = Aggregates.overSeeds(plan.ModelAxes, Standings);
        var seeds = groups.Any(group => group.Seeds > 1);
        var table = TextTables.Aligned([
            [.. GroupAxes, "Validation error", "Median error", .. seeds ? ["Over seeds"] : Array.Empty<string>()],
            .. groups
                .OrderBy(group => groups.Length > MostLines ? group.ValidationError.Median : 0)
                .Take(MostLines)
                .Select(group =>
                    (string[])
                        [
                            .. group.Cells.Select(cell => Table.Excerpt(cell)),
                            Percent(group.ValidationError.Median),
                            Percent(group.Error.Median),
                            .. seeds
                                ? [$"{Percent(group.Error.Lowest)} to {Percent(group.Error.Highest)}"]
                                : Array.Empty<string>(),
                        ]
                ),
        ]);
        var more =
            groups.Length > MostLines ? $"These are the {MostLines} of {groups.Length} with the least validation error.\n" : "";
        var best = Best is >= 0 and var place
            ? $"Best by validation error: {FileOf(models[place].Training)}{string.Concat(plan.ModelAxes.Zip(plan.Models[place].Cells, (axis, cell) => $", {axis} = {Table.Excerpt(cell)}"))}\n"
            : "";
        return $"{table}{more}\n{best}Rows: {string.Join(", ", Counts.OrderBy(count => count.Key).Select(count => $"{count.Value} {Json.Word(count.Key)}"))}";
    }

    /// <summary>A plan holds the values of axes as text.</summary>
    public static JsonNode ValueOf(string cell) =>
        Csv.AsNumber(cell) is { } number ? number
        : cell is "true" or "false" ? cell == "true"
        : (JsonNode)cell;

    private static JsonObject Axes(string[] axes, string[] cells) =>
        new(axes.Zip(cells, (axis, cell) => KeyValuePair.Create(axis, (JsonNode?)ValueOf(cell))));

    private static JsonObject Describe(Spread spread) =>
        new()
        {
            ["median"] = Json.Finite(spread.Median),
            ["lowest"] = Json.Finite(spread.Lowest),
            ["highest"] = Json.Finite(spread.Highest),
        };

    private JsonObject Describe((Standing Standing, Outcome Training, int Failed) model) =>
        new()
        {
            ["axes"] = Axes(plan.ModelAxes, model.Standing.Cells),
            ["status"] = Json.Word(model.Training.Status),
            ["reason"] = model.Training.Reason ?? model.Training.Trained?.Fault,
            ["model"] = FileOf(model.Training),
            ["rank"] = model.Training.Trained?.Rank,
            ["verdict"] = model.Training.Trained?.Verdict,
            ["training_error"] = model.Training.Trained?.TrainingError,
            ["validation_error"] = model.Training.Trained?.ValidationError,
            ["error"] = Describe(model.Standing.Errors),
            ["failed_cases"] = model.Failed,
        };
}

using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Studies;

namespace LOpInf.Grains;

/// <summary>How one model did over all its cases.</summary>
internal sealed record ModelSummary(ModelScore Score, Outcome Training, int FailedCases, int OutdatedRows);

/// <summary>The aggregates of a sweep, as results.json has them.</summary>
internal sealed class SweepSummary(Plan plan)
{
    // Of results.json, which may gain keys without a new version.
    private const int FormatVersion = 1;

    private readonly List<ModelSummary> models = [];

    public string[] ModelAxes => plan.ModelAxes;

    /// <summary>The number of rows of each status that occurs.</summary>
    public SortedDictionary<Status, int> Counts { get; } = [];

    /// <summary>The number of rows that other numerics computed.</summary>
    public int OutdatedRows => models.Sum(model => model.OutdatedRows);

    /// <summary>Of the first row that is not ok.</summary>
    public string? FirstReason { get; private set; }

    /// <summary>The model with the least error beyond the noise, if any has one.</summary>
    public ModelSummary? Best => models.ElementAtOrDefault(Aggregates.best(Scores));

    public SeedGroup[] Groups => Aggregates.overSeeds(plan.ModelAxes, Scores);

    public string[] GroupAxes => Aggregates.withoutSeed(plan.ModelAxes, plan.ModelAxes);

    private ModelScore[] Scores => [.. models.Select(model => model.Score)];

    /// <summary>A plan holds the values of axes as text.</summary>
    public static JsonNode ValueOf(string cell) =>
        Csv.AsNumber(cell) is { } number ? number
        : cell is "true" or "false" ? cell == "true"
        : (JsonNode)cell;

    /// <summary>Passes on the rows of the next model, and counts them in.</summary>
    public IEnumerable<ResultRow> Accumulate(SweepResults results, int model)
    {
        List<double> errors = [];
        var outdated = 0;
        foreach (var row in results.RowsOf(model))
        {
            errors.Add(row.Result.Error ?? double.PositiveInfinity);
            Counts[row.Result.Status] = Counts.GetValueOrDefault(row.Result.Status) + 1;
            FirstReason ??= row.Result.Reason;
            outdated += row.IsOutdated ? 1 : 0;
            yield return row;
        }
        var training = results.TrainingOf(model);
        var validationError = training.Trained?.ValidationError ?? double.PositiveInfinity;
        var beyondNoise = training.Trained?.RankedError() ?? double.PositiveInfinity;
        var score = new ModelScore(plan.Models[model].Cells, validationError, beyondNoise, Spread.Of(errors));
        models.Add(new ModelSummary(score, training, errors.Count(double.IsInfinity), outdated));
    }

    public JsonObject ToJson() =>
        new()
        {
            ["format_version"] = FormatVersion,
            ["name"] = plan.Study,
            ["rows"] = new JsonObject(Counts.Select(count => KeyValuePair.Create(Json.Word(count.Key), (JsonNode?)count.Value))),
            ["outdated_rows"] = OutdatedRows,
            ["best"] = Best is { } best ? Describe(best) : null,
            ["over_seeds"] = Json.Array(Groups, group => new JsonObject
            {
                ["axes"] = Axes(GroupAxes, group.Cells),
                ["seeds"] = group.Seeds,
                ["validation_error"] = Describe(group.ValidationError),
                ["error_beyond_noise"] = Describe(group.ErrorBeyondNoise),
                ["error"] = Describe(group.Error),
            }),
            ["models"] = Json.Array(models, Describe),
        };

    private static JsonObject Axes(string[] axes, string[] cells) =>
        new(axes.Zip(cells, (axis, cell) => KeyValuePair.Create(axis, (JsonNode?)ValueOf(cell))));

    private static JsonObject Describe(Spread spread) =>
        new()
        {
            ["median"] = Json.Finite(spread.Median),
            ["lowest"] = Json.Finite(spread.Lowest),
            ["highest"] = Json.Finite(spread.Highest),
        };

    private JsonObject Describe(ModelSummary model)
    {
        var trained = model.Training.Trained;
        return new()
        {
            ["axes"] = Axes(plan.ModelAxes, model.Score.Cells),
            ["status"] = Json.Word(model.Training.Status),
            ["reason"] = model.Training.Reason ?? trained?.Fault,
            ["model"] = SweepFiles.ModelFileOf(model.Training),
            ["rank"] = trained?.Rank,
            ["verdict"] = trained?.Verdict,
            ["training_error"] = trained?.TrainingError,
            ["validation_error"] = trained?.ValidationError,
            ["error_beyond_noise"] = trained?.ErrorBeyondNoise,
            ["error"] = Describe(model.Score.Errors),
            ["failed_cases"] = model.FailedCases,
            ["outdated_rows"] = model.OutdatedRows,
        };
    }
}

using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Studies;

namespace LOpInf.Grains;

/// <summary>How one model did over all its cases.</summary>
internal sealed record ModelSummary(ModelScore Score, Outcome Training, int FailedCases, int OutdatedRows);

/// <summary>The aggregates of a sweep that scores models against data.</summary>
internal sealed class ErrorSummary(Plan plan) : SweepSummary
{
    private readonly List<ModelSummary> models = [];

    public string[] ModelAxes => plan.ModelAxes;

    /// <summary>The model with the least error beyond the noise, if any has one.</summary>
    public ModelSummary? Best => models.ElementAtOrDefault(Aggregates.best(Scores));

    public SeedGroup[] Groups => Aggregates.overSeeds(plan.ModelAxes, Scores);

    public string[] GroupAxes => Aggregates.withoutSeed(plan.ModelAxes, plan.ModelAxes);

    private ModelScore[] Scores => [.. models.Select(model => model.Score)];

    /// <summary>Passes on the rows of the next model, and counts them in.</summary>
    public IEnumerable<ResultRow> Accumulate(SweepResults results, int model)
    {
        List<double> errors = [];
        var outdated = 0;
        foreach (var row in results.RowsOf(model))
        {
            errors.Add(row.Result.Error ?? double.PositiveInfinity);
            Count(row.Result.Status, row.Result.Reason, row.IsOutdated);
            outdated += row.IsOutdated ? 1 : 0;
            yield return row;
        }
        var training = results.TrainingOf(model);
        var validationError = training.Trained?.ValidationError ?? double.PositiveInfinity;
        var beyondNoise = training.Trained?.RankedError() ?? double.PositiveInfinity;
        var score = new ModelScore(plan.Models[model].Cells, validationError, beyondNoise, Spread.Of(errors));
        models.Add(new ModelSummary(score, training, errors.Count(double.IsInfinity), outdated));
    }

    public override JsonObject ToJson() =>
        new()
        {
            ["format_version"] = FormatVersion,
            ["name"] = plan.Study,
            ["rows"] = CountsAsJson(),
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

using LOpInf.Mechanics;
using LOpInf.Studies;

namespace LOpInf.Grains;

/// <summary>One model under one load.</summary>
/// <param name="Number">In results.csv, from 1.</param>
/// <param name="Job">That of the run which decides the row.</param>
internal readonly record struct LoadRow(int Number, int Model, int Case, LoadJob Job, CaseResponse Response, bool IsOutdated);

/// <summary>The rows of a load sweep in their fixed order. They are read from the store at need, and never held.</summary>
internal sealed class LoadResults
{
    private readonly SweepResults results;
    private readonly ILookup<string, Run> runsOfModel;
    private readonly Dictionary<int, Channel[]> channels = [];
    private readonly Value[][] modelValues;

    public LoadResults(SweepResults results)
    {
        this.results = results;
        runsOfModel = Plan.Runs.Where(run => run.Job is LoadJob).ToLookup(run => ((LoadJob)run.Job).Model);
        Cases = LoadCases.OfJson(Store.Read<StoredLoads>(Plan.Loads!.Cases).Table);
        modelValues = [.. Plan.Models.Select(model => model.Cells.Select(ValueOf).ToArray())];
    }

    public Plan Plan => results.Plan;

    public Store Store => results.Store;

    public LoadCases Cases { get; }

    public double? Limit => Plan.Loads!.Limit;

    public int Count => Plan.Models.Length * Plan.Cases;

    /// <summary>Those of the models, then those of the cases.</summary>
    public string[] Axes => [.. Plan.ModelAxes, .. Plan.CaseAxes];

    public Outcome TrainingOf(int model) => results.TrainingOf(model);

    /// <summary>For each axis.</summary>
    public AxisLevels[] Levels()
    {
        var most = Binning.affordable(Axes.Length);
        var ofModels = Plan.ModelAxes.Select((_, axis) => Binning.ofValues(most, modelValues.Select(values => values[axis])));
        return [.. ofModels, .. Binning.ofSection(most, Cases.Section)];
    }

    /// <summary>A row's value on each axis.</summary>
    public Value[] ValuesOf(LoadRow row) => [.. modelValues[row.Model], .. Cases.ValuesAt(row.Case)];

    /// <summary>Where the peak of a row is. Null where it has none.</summary>
    public Channel? ChannelOf(LoadRow row)
    {
        if (row.Response.Status != Status.Ok)
            return null;
        if (!channels.TryGetValue(row.Model, out var own))
            channels[row.Model] = own = StoredFit.ModelOf(Store, TrainingOf(row.Model)).Channels;
        return own[row.Response.Channel];
    }

    /// <summary>Null where the row tells nothing of the structure: it has not ended, or its model could not be tried.</summary>
    public Observation? ObservationOf(LoadRow row) =>
        row.Response switch
        {
            { Status: Status.Ok } ok => new Observation(row.Number, ok.Peak, ok.Rms, ok.Peak > Limit, ok.IsWithinRange),
            { Status: Status.Diverged } when TrainingOf(row.Model).Status == Status.Ok =>
                new Observation(row.Number, double.PositiveInfinity, double.PositiveInfinity, Limit is not null, false),
            _ => null,
        };

    public IEnumerable<LoadRow> Rows() => Batches().SelectMany(batch => RowsOf(batch.Model, batch.Run));

    /// <summary>In their order. Only the batches that hold one of them are read.</summary>
    public IEnumerable<LoadRow> RowsAt(IEnumerable<int> numbers)
    {
        SortedSet<int> wanted = [.. numbers];
        bool HoldsOne((int Model, Run Run) batch)
        {
            var job = (LoadJob)batch.Run.Job;
            var first = NumberOf(batch.Model, job.First);
            return wanted.GetViewBetween(first, first + job.Count - 1).Count > 0;
        }

        var candidates = Batches().Where(HoldsOne).SelectMany(batch => RowsOf(batch.Model, batch.Run));
        return candidates.Where(row => wanted.Contains(row.Number));
    }

    private static Value ValueOf(string cell) =>
        Formats.Csv.AsNumber(cell) is { } number && Value.NewNumber(number) is var value && value.Text == cell
            ? value
            : Value.NewWord(cell);

    private int NumberOf(int model, int place) => model * Plan.Cases + place + 1;

    private IEnumerable<(int Model, Run Run)> Batches() =>
        Plan.Models.SelectMany((model, index) => runsOfModel[model.Training].Select(run => (index, run)));

    private IEnumerable<LoadRow> RowsOf(int model, Run run)
    {
        var job = (LoadJob)run.Job;
        var training = TrainingOf(model);
        var outcome = training.Status == Status.Ok ? results.OutcomeOf(run.Id) : training;
        var isOutdated = training.IsOutdated() || outcome.IsOutdated();
        var responses = outcome.Status == Status.Ok
            ? StoredResponses.Read(Store, outcome.Product!)
            : Enumerable.Repeat(new CaseResponse(outcome.Status, outcome.Reason), job.Count);
        return responses.Select((response, k) =>
            new LoadRow(NumberOf(model, job.First + k), model, job.First + k, job, response, isOutdated)
        );
    }
}

using System.Text.Json;
using LOpInf.Mechanics;
using LOpInf.Studies;

namespace LOpInf.Grains;

/// <summary>Expands a study into runs. Batches and runs of its earlier plans are reused, so that only new work is done.</summary>
internal sealed class Planner
{
    // Up to this many numbers in all (1 GB), the cases' full-order records are stored, and each model has runs of its own.
    private const double MaxStoredValues = 1.25e8;

    // A run's memory is estimated as a fixed part and some copies of its motion. The estimates are part of a stored plan.
    private const double RunBytes = 5e7;
    private const double ExtraTrainingBytes = 3e8;
    private const int CopiesInSimulation = 3;
    private const int CopiesInTraining = 8;

    private readonly OrderedDictionary<string, Run> runs = [];
    private readonly StudyReader reader;
    private readonly SourceResolver resolver;
    private readonly IObjects objects;
    private readonly PlanHistory history;

    private Planner(StudyReader reader, IObjects objects, PlanHistory history)
    {
        this.reader = reader;
        resolver = new SourceResolver(reader, objects);
        this.objects = objects;
        this.history = history;
    }

    /// <summary>Puts all that the runs need into the store.</summary>
    public static Plan Plan(Study study, StudyReader reader, Store store) =>
        new Planner(reader, store, new PlanHistory(store, study.Name)).Expand(study);

    /// <summary>Checks every point and writes nothing. The plan is the one that an empty store would get.</summary>
    public static Plan Check(Study study, StudyReader reader, UnstoredObjects objects) =>
        new Planner(reader, objects, new PlanHistory(null, study.Name)).Expand(study);

    public static double MemoryFor(double values, int copies) => RunBytes + sizeof(double) * values * copies;

    private Plan Expand(Study study)
    {
        var plan = study.Loads is { Value: var loads } ? ExpandLoads(study, loads) : ExpandTests(study);
        return plan with { TellsCuts = runs.Values.Any(run => run.Job is TrainingJob { Data.Records: not null }) };
    }

    private Plan ExpandLoads(Study study, LoadCases cases)
    {
        var loads = new LoadPlanner(cases, reader, objects);
        List<PlannedModel> models = [];
        foreach (var point in Enumerable.Range(0, (int)study.Models).Select(study.Model))
        {
            var (model, ports) = study.AreSaved ? loads.Import(point) : (PlanModel(point, 0), resolver.PortsOf(point));
            models.Add(model);
            foreach (var run in loads.RunsOf(model, ports))
                Add(run);
        }
        return new Plan(study.Name, study.ModelAxes, study.CaseAxes, cases.Count, [.. models], [], [.. runs.Values])
        {
            Loads = loads.Finish(),
        };
    }

    private Plan ExpandTests(Study study)
    {
        var indices = Enumerable.Range(0, (int)study.Models);
        var members = indices.ToLookup(study.Family);
        var familyOf = members.Index().ToDictionary(family => family.Item.Key, family => family.Index);
        PlannedModel[] models = [.. indices.Select(k => PlanModel(study.Model(k), familyOf[study.Family(k)]))];

        List<Family> families = [];
        foreach (var family in members.Where(_ => study.Cases > 0))
        {
            string[] trainings = [.. family.Select(k => models[k].Training).Distinct()];
            families.Add(PlanFamily(study.CasesOf(family.First()), trainings, members.Count));
        }
        return new Plan(study.Name, study.ModelAxes, study.CaseAxes, (int)study.Cases, models, [.. families], [.. runs.Values]);
    }

    private PlannedModel PlanModel(Point point, int family)
    {
        var (source, values, options) = resolver.ResolveModel(point);
        var simulation = source.System is null ? null : AddSimulation(objects.Put(source.Systems()), values);
        var bytes = ExtraTrainingBytes + MemoryFor(values, CopiesInTraining);
        var training = Add(Run.Of(history.AsPlannedBefore(new TrainingJob(source, simulation, options)), bytes));
        return new PlannedModel(point.Cells, training, family);
    }

    private Family PlanFamily(IEnumerable<Point> cases, string[] trainings, int families)
    {
        var haveOwnQuantities = trainings.Any(id => runs[id].Job is TrainingJob { Data: { Records: not null, Quantity: null } });
        Quantity? usual = haveOwnQuantities ? null : Quantity.Displacement;
        var batcher = new CaseBatcher(point => resolver.ResolveCase(point, usual), objects, history, trainings.Length);
        var rows = objects.Put(stream => JsonSerializer.Serialize(stream, cases.Select(batcher.Add), Stored.Json));
        batcher.Flush();

        var storesRecords = batcher.AreSimulated && batcher.Values * families <= MaxStoredValues;
        foreach (var batch in batcher.Batches)
            PlanBatch(batch, trainings, batcher.AreSimulated, storesRecords);
        return new Family(rows, [.. batcher.Batches.Select(batch => batch.Name)]);
    }

    private void PlanBatch(Batch batch, string[] trainings, bool isSimulated, bool storesRecords)
    {
        List<string> untried = [];
        foreach (var training in trainings)
        {
            if (history.RunOf(batch.Name, training) is { } earlier)
                Reuse(earlier);
            else
                untried.Add(training);
        }
        if (untried.Count == 0)
            return;

        var hasRecords = storesRecords || history.Has(new SimulationJob(batch.Name));
        var simulation = hasRecords ? AddSimulation(batch.Name, batch.Values) : null;

        // A run that must simulate the batch itself tries all models, so that this is done once.
        var modelsInRun = isSimulated && !hasRecords ? untried.Count : 1;
        foreach (var models in untried.Chunk(modelsInRun))
            Add(Run.Of(new GeneralizationJob(batch.Name, simulation, models), MemoryFor(batch.Values, CopiesInSimulation)));
    }

    private string AddSimulation(string batch, double values) =>
        Add(Run.Of(new SimulationJob(batch), MemoryFor(values, CopiesInSimulation)));

    private void Reuse(Run run)
    {
        if (runs.ContainsKey(run.Id))
            return;
        foreach (var need in run.Job.Needs())
            Reuse(history.Run(need));
        Add(run);
    }

    private string Add(Run run)
    {
        runs.TryAdd(run.Id, run);
        return run.Id;
    }
}

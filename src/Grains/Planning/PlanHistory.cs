using System.Globalization;

namespace LOpInf.Grains;

/// <summary>The batches and runs that earlier plans of a study made.</summary>
internal sealed class PlanHistory
{
    private readonly Dictionary<UInt128, (string Batch, int Place)> cases = [];
    private readonly Dictionary<(string Batch, string Training), Run> generalizations = [];
    private readonly Dictionary<string, Run> runs = [];
    private readonly HashSet<string> runsWithoutCuts;

    /// <param name="store">Null where nothing has run.</param>
    public PlanHistory(Store? store, string study)
    {
        HashSet<string> batches = [];
        Plan[] plans = [.. store?.PlansOf(study).Select(name => UsablePlan(store, name)).OfType<Plan>() ?? []];
        runsWithoutCuts = [.. plans.Where(plan => !plan.TellsCuts).SelectMany(plan => plan.Runs).Select(run => run.Id)];
        foreach (var run in plans.SelectMany(plan => plan.Runs))
        {
            if (!runs.TryAdd(run.Id, run) || run.Job is not GeneralizationJob job)
                continue;
            foreach (var training in job.Trainings)
                generalizations.TryAdd((job.Batch, training), run);
            if (!batches.Add(job.Batch))
                continue;
            foreach (var (place, source) in store!.Read<Source[]>(job.Batch).Index())
                cases.TryAdd(KeyOf(source), (job.Batch, place));
        }
    }

    public (string Batch, int Place)? Find(Source source) =>
        cases.Count > 0 && cases.TryGetValue(KeyOf(source), out var found) ? found : null;

    /// <summary>The run that tries a model on a batch.</summary>
    public Run? RunOf(string batch, string training) => generalizations.GetValueOrDefault((batch, training));

    /// <summary>The job without its cuts, where a plan that told none had it so. It then keeps its id.</summary>
    public TrainingJob AsPlannedBefore(TrainingJob job)
    {
        var untold = job with { Options = job.Options with { Cuts = Mechanics.UserCuts.None } };
        return runsWithoutCuts.Contains(Stored.Hash<Job>(untold)) ? untold : job;
    }

    public bool Has(Job job) => runs.ContainsKey(Stored.Hash(job));

    public Run Run(string id) => runs[id];

    /// <summary>Null where the store has lost what its runs start from, or where a later lopinf wrote it.</summary>
    private static Plan? UsablePlan(Store store, string name)
    {
        IEnumerable<Source> SourcesOf(Job job) =>
            job switch
            {
                TrainingJob training => [training.Data],
                SimulationJob simulation => store.Read<Source[]>(simulation.Batch),
                _ => [],
            };

        try
        {
            var plan = store.Read<Plan>(name);
            var cases = plan.Families.SelectMany(family => family.Batches).Distinct().SelectMany(store.Read<Source[]>);
            var sources = plan.Runs.SelectMany(run => SourcesOf(run.Job)).Concat(cases);
            return sources.Any(source => source.Records is { } records && !store.Has(records)) ? null : plan;
        }
        catch (Exception failure) when (failure is IOException or Mechanics.InputException)
        {
            return null;
        }
    }

    private static UInt128 KeyOf(Source source) => UInt128.Parse(Stored.Hash(source), NumberStyles.HexNumber);
}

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
        var stored = store is null ? null : new StoredPlans(store);
        Plan[] plans = [.. stored?.UsableOf(study) ?? []];
        runsWithoutCuts = [.. plans.Where(plan => !plan.TellsCuts).SelectMany(plan => plan.Runs).Select(run => run.Id)];
        foreach (var run in plans.SelectMany(plan => plan.Runs))
        {
            if (!runs.TryAdd(run.Id, run) || run.Job is not GeneralizationJob job)
                continue;
            foreach (var training in job.Trainings)
                generalizations.TryAdd((job.Batch, training), run);
            if (!batches.Add(job.Batch))
                continue;
            foreach (var (place, key) in stored!.KeysOf(job.Batch)!.Index())
                cases.TryAdd(key, (job.Batch, place));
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

    private static UInt128 KeyOf(Source source) => UInt128.Parse(Stored.Hash(source), NumberStyles.HexNumber);

    /// <summary>Reads earlier plans. They share most of their batches, so each batch is read once for all.</summary>
    private sealed class StoredPlans(Store store)
    {
        private readonly Dictionary<string, UInt128[]?> keysOfBatch = [];

        /// <summary>Leaves out those whose inputs the store has lost, and those that a later lopinf wrote.</summary>
        public IEnumerable<Plan> UsableOf(string study) =>
            store.PlansOf(study).Select(TryRead<Plan>).OfType<Plan>().Where(plan => plan.Runs.All(run => HasInputs(run.Job)));

        /// <summary>The key of each source. Null where the batch, or a record that it names, cannot be used.</summary>
        public UInt128[]? KeysOf(string batch)
        {
            if (keysOfBatch.TryGetValue(batch, out var keys))
                return keys;
            var sources = TryRead<Source[]>(batch);
            return keysOfBatch[batch] = sources is not null && sources.All(HasRecords) ? [.. sources.Select(KeyOf)] : null;
        }

        private bool HasInputs(Job job) =>
            job switch
            {
                TrainingJob training => HasRecords(training.Data),
                SimulationJob simulation => KeysOf(simulation.Batch) is not null,
                GeneralizationJob generalization => KeysOf(generalization.Batch) is not null,

                // Loads are planned from the study alone.
                _ => true,
            };

        private bool HasRecords(Source source) => source.Records is not { } records || store.Has(records);

        private T? TryRead<T>(string name) where T : class
        {
            try
            {
                return store.Read<T>(name);
            }
            catch (Exception failure) when (failure is IOException or Mechanics.InputException)
            {
                return null;
            }
        }
    }
}

using System.Text.Json;
using LOpInf.Grains;
using LOpInf.Studies;

namespace LOpInf.Client;

/// <summary>Expands a study into runs. Batches and runs of its earlier plans are taken over, so that only new work is done.</summary>
internal sealed class Planner(Study study, StudyReader reader, IObjects objects, History history)
{
    // A batch holds about this many numbers of recorded motion, in whole SIMD lanes.
    private const double BatchValues = 8e6;
    private const int Lanes = 8,
        MostCases = 512,
        MostScores = 8192;

    // Up to this many numbers in all, the cases' full-order records are stored, and each model is tried in runs of its own.
    private const double MostStored = 1.25e8;

    private readonly Sources sources = new(reader, objects);
    private readonly OrderedDictionary<string, Run> runs = [];

    public Plan Plan()
    {
        var members = Enumerable.Range(0, (int)study.Models).ToLookup(study.Family);
        var places = members.Index().ToDictionary(family => family.Item.Key, family => family.Index);
        PlannedModel[] models =
        [
            .. Enumerable.Range(0, (int)study.Models).Select(k => Model(study.Model(k), places[study.Family(k)])),
        ];
        Family[] families =
            study.Cases == 0
                ? []
                :
                [
                    .. members.Select(family =>
                        Family(
                            study.CasesOf(family.First()),
                            [.. family.Select(k => models[k].Training).Distinct()],
                            members.Count
                        )
                    ),
                ];
        return new Plan(study.Name, study.ModelAxes, study.CaseAxes, (int)study.Cases, models, families, [.. runs.Values]);
    }

    private static double MemoryFor(double values, int copies) => 5e7 + sizeof(double) * values * copies;

    private PlannedModel Model(Point point, int family)
    {
        var (source, values, options) = sources.Of(point);
        var simulation = source.System is null
            ? null
            : Add(Run.Of(new SimulationJob(objects.Put(new[] { source with { Selection = null } })), MemoryFor(values, 3)));
        return new PlannedModel(
            point.Cells,
            Add(Run.Of(new TrainingJob(source, simulation, options), 3e8 + MemoryFor(values, 8))),
            family
        );
    }

    private Family Family(IEnumerable<Point> cases, string[] trainings, int families)
    {
        // Each batch with its number of values. The one that is being filled has no name yet.
        List<(string Name, double Values)> batches = [];
        Dictionary<string, int> known = [];
        List<Source> filling = [];
        var (open, total, simulated) = (-1, 0.0, false);

        void Close()
        {
            if (open >= 0)
                batches[open] = (objects.Put(filling.ToArray()), batches[open].Values);
            (open, filling) = (-1, []);
        }

        int NewBatch(string name)
        {
            batches.Add((name, 0));
            return batches.Count - 1;
        }

        PlannedCase Place(Point point)
        {
            var (source, values, _) = sources.Of(point);
            var (earlier, place) = history.Find(source) ?? (null!, filling.Count);
            var batch =
                earlier is null ? open = open < 0 ? NewBatch("") : open
                : known.TryGetValue(earlier, out var found) ? found
                : known[earlier] = NewBatch(earlier);
            (batches[batch], total, simulated) = (
                (batches[batch].Name, batches[batch].Values + values),
                total + values,
                source.System is not null
            );
            if (earlier is null)
                filling.Add(source);
            if (filling.Count > 0 && IsFull(filling.Count, batches[open].Values, trainings.Length))
                Close();
            return new PlannedCase(point.Cells, batch, place);
        }

        var rows = objects.Put(stream => JsonSerializer.Serialize(stream, cases.Select(Place), Stored.Json));
        Close();
        var stored = simulated && total * families <= MostStored;
        foreach (var (batch, values) in batches)
        {
            var missing = trainings.Where(training => history.RunOf(batch, training) is null).ToArray();
            foreach (var earlier in trainings.Except(missing))
                TakeOver(history.RunOf(batch, earlier)!);
            var simulation =
                missing.Length > 0 && (stored || history.Has(new SimulationJob(batch)))
                    ? Add(Run.Of(new SimulationJob(batch), MemoryFor(values, 3)))
                    : null;
            foreach (var models in missing.Chunk(simulated && simulation is null ? int.MaxValue : 1))
                Add(Run.Of(new GeneralizationJob(batch, simulation, models), MemoryFor(values, 3)));
        }
        return new Family(rows, [.. batches.Select(batch => batch.Name)]);
    }

    private static bool IsFull(int count, double values, int models) =>
        values > 8 * BatchValues
        || (count % Lanes == 0 && (values >= BatchValues || count >= MostCases || (long)count * models >= MostScores));

    private void TakeOver(Run run)
    {
        if (runs.ContainsKey(run.Id))
            return;
        foreach (var need in run.Job.Needs())
            TakeOver(history.Run(need));
        Add(run);
    }

    private string Add(Run run)
    {
        runs.TryAdd(run.Id, run);
        return run.Id;
    }
}

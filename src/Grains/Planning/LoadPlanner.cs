using LOpInf.Formats;
using LOpInf.Mechanics;
using LOpInf.Studies;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Grains;

/// <summary>Checks the loads of [simulate] against each model, and cuts their cases into runs by ranges of numbers.</summary>
internal sealed class LoadPlanner(LoadCases cases, StudyReader reader, IObjects objects)
{
    // The rows of motion in a run. A small model takes a second or two for them, against 10 ms that a run itself costs.
    private const int TargetRows = 1 << 22;

    // A run fills the widest SIMD batch, and its cases take a few megabytes at most.
    private const int MinCases = 16;
    private const int MaxCases = 4096;

    // However long the cases are, a model's runs stay few enough to list.
    private const int MaxRunsOfModel = 100_000;

    // A random load holds up to so many numbers for each row: its samples, their times and the table between them.
    private const int CopiesInRandomLoad = 15;

    private readonly Dictionary<string, (Record Record, string Object)> files = [];
    private bool needsMass;

    private Section Section => cases.Section;

    /// <summary>Puts the saved model of a point into the store.</summary>
    public (PlannedModel Model, ModelPorts Ports) Import(Point point)
    {
        var (model, file) = reader.ReadModel(point.Files[0]);
        var ports = ModelPorts.Of(model);
        Check(ports);
        LoadRules.requireUsable(Section, model);
        return (new PlannedModel(point.Cells, objects.Put(stream => stream.Write(file)), 0) { IsSaved = true }, ports);
    }

    public IEnumerable<Run> RunsOf(PlannedModel model, ModelPorts ports)
    {
        var rows = Check(ports);
        var fitting = Math.Clamp(TargetRows / rows / MinCases * MinCases, MinCases, MaxCases);
        var size = Math.Max(fitting, cases.Count / MaxRunsOfModel);
        var isRandom = Section.Extremes("load").Any(load => load.Value.Text == "random");
        var rowsAtOnce = (double)rows * Math.Min(size, LoadResponses.MaxOwnCases);
        var bytes = Planner.MemoryFor(rowsAtOnce, isRandom ? CopiesInRandomLoad : 0);
        for (var first = 0; first < cases.Count; first += size)
        {
            var count = Math.Min(size, cases.Count - first);
            var leading = cases.Leading(first + count);
            var stored = leading.Files.ToDictionary(entry => entry.Value.Text, entry => FileOf(entry, ports).Object);
            var name = objects.Put(new StoredLoads(leading.ToJson(), new(stored, StringComparer.Ordinal)));
            yield return Run.Of(new LoadJob(model.Training, model.IsSaved, name, first, count), bytes);
        }
    }

    /// <summary>Once all models have their runs.</summary>
    public LoadPlan Finish()
    {
        if (!needsMass)
            LoadRules.refuseMass(Section);
        return new LoadPlan(objects.Put(new StoredLoads(cases.ToJson(), [])), cases.Limit);
    }

    /// <summary>Returns the most rows that a case has.</summary>
    private int Check(ModelPorts ports)
    {
        needsMass |= ports.Inputs.Length == 0;
        var records = cases.Files.ToDictionary(entry => entry.Value.Text, entry => FileOf(entry, ports).Record);
        LoadRules.requireFitting(Section, ports, records, reader.WarnOnce);

        var lists = Section.Extremes("observe");
        var observed = lists.IsEmpty
            ? ports.Channels
            : lists
                .SelectMany(entry => entry.Blaming(() => StoredLoads.Observed(entry.Value.Text, ports.Channels)))
                .Select(place => ports.Channels[place]);
        if (observed.DistinctBy(channel => channel.Kind).Take(2).ToArray() is [var one, var other])
        {
            reader.WarnOnce(
                $"The channels {one.Label} and {other.Label} measure different things, but their peaks are compared as "
                    + "numbers. Choose channels of one kind with observe."
            );
        }
        return LoadRules.mostRows(Section, records);
    }

    /// <summary>It is read as by `predict --force`, unless `at` says where it acts, whatever its name.</summary>
    private (Record Record, string Object) FileOf(Entry entry, ModelPorts ports)
    {
        var inputs = Section.Keys.Contains("at") ? [] : ports.Inputs;
        var key = string.Join('\n', inputs.Select(input => input.Name).Prepend(entry.Value.Text));
        if (files.TryGetValue(key, out var known))
            return known;
        var record = entry.Blaming(() => reader.ReadLoad(entry.Value.Text, inputs));
        if (record.Samples < 2)
            entry.Refuse<bool>($"{record.Source}: a load needs at least two samples. Give its first and its last.");
        return files[key] = (record, objects.Put(stream => RecordFile.Write(stream, [record])));
    }
}

using LOpInf.Studies;

namespace LOpInf.Grains;

/// <summary>Cases that are integrated together.</summary>
internal sealed class Batch
{
    /// <summary>Of the object that lists its sources. Empty while it is being filled.</summary>
    public string Name { get; set; } = "";

    /// <summary>How many numbers the motion of its cases has.</summary>
    public double Values { get; set; }
}

/// <summary>Deals the cases of one family into batches. A case that an earlier plan had stays in its batch.</summary>
/// <param name="models">How many models are tried on each case.</param>
internal sealed class CaseBatcher(Func<Point, ResolvedPoint> resolve, IObjects objects, PlanHistory history, int models)
{
    // The numbers of recorded motion in a batch: 64 MB, so that every core can hold one.
    private const double TargetValues = 8e6;

    // A batch fills whole SIMD vectors, unless that would make it larger than this.
    private const int Lanes = 8;
    private const double MaxValues = Lanes * TargetValues;

    // Short cases still make enough runs for all cores, and an outcome stays small enough for a grain's state.
    private const int MaxCases = 512;
    private const int MaxScores = 8192;

    private readonly List<Batch> batches = [];
    private readonly Dictionary<string, int> earlierBatches = [];
    private readonly List<Source> pending = [];
    private int? openBatch;

    public IReadOnlyList<Batch> Batches => batches;

    /// <summary>Over all batches.</summary>
    public double Values { get; private set; }

    /// <summary>Whether the cases are built-in systems, and not files.</summary>
    public bool AreSimulated { get; private set; }

    public PlannedCase Add(Point point)
    {
        var (source, values, _) = resolve(point);
        Values += values;
        AreSimulated = source.System is not null;
        if (history.Find(source) is var (name, place))
        {
            if (!earlierBatches.TryGetValue(name, out var earlier))
                earlierBatches[name] = earlier = Append(new Batch { Name = name });
            batches[earlier].Values += values;
            return new PlannedCase(point.Cells, earlier, place);
        }

        var open = openBatch ??= Append(new Batch());
        var planned = new PlannedCase(point.Cells, open, pending.Count);
        batches[open].Values += values;
        pending.Add(source);
        if (IsFull(batches[open]))
            Flush();
        return planned;
    }

    /// <summary>Stores the batch that is being filled, which gives it its name.</summary>
    public void Flush()
    {
        if (openBatch is { } open)
            batches[open].Name = objects.Put(pending.ToArray());
        openBatch = null;
        pending.Clear();
    }

    private int Append(Batch batch)
    {
        batches.Add(batch);
        return batches.Count - 1;
    }

    private bool IsFull(Batch batch)
    {
        var cases = pending.Count;
        var isLargeEnough = batch.Values >= TargetValues || cases >= MaxCases || (long)cases * models >= MaxScores;
        return batch.Values > MaxValues || (isLargeEnough && cases % Lanes == 0);
    }
}

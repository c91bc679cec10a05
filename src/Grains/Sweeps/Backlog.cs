namespace LOpInf.Grains;

/// <summary>Which runs of a plan may start. A run may once all that it needs has ended, in whatever way.</summary>
internal sealed class Backlog
{
    // How far to look for a run that fits a silo's free memory. It bounds the time of a call.
    private const int MaxSkipped = 256;

    private readonly Run[] runs;
    private readonly Dictionary<string, int> places;
    private readonly ILookup<string, int> dependents;
    private readonly int[] unmet;
    private readonly SortedSet<int> ready;
    private readonly HashSet<int> running = [];
    private readonly Dictionary<int, string[]> failedOn = [];

    public Backlog(Run[] runs)
    {
        this.runs = runs;
        Statuses = new byte[runs.Length];

        // What takes little time and gives results comes first, so that they can be watched while training goes on.
        ready = new(Comparer<int>.Create((a, b) => (runs[a].Job is TrainingJob, a).CompareTo((runs[b].Job is TrainingJob, b))));
        places = runs.Index().ToDictionary(run => run.Item.Id, run => run.Index);
        dependents = runs.Index()
            .SelectMany(run => run.Item.Job.Needs(), (run, need) => (run.Index, need))
            .ToLookup(pair => pair.need, pair => pair.Index);
        unmet = [.. runs.Select(run => run.Job.Needs().Count())];
    }

    public byte[] Statuses { get; }

    /// <summary>The runs before this place have been looked at. No others are handed out.</summary>
    public int Known { get; private set; }

    /// <summary>How many had ended when they were first looked at.</summary>
    public int Already { get; private set; }

    /// <summary>How many of those are outdated.</summary>
    public int Outdated { get; private set; }

    public IEnumerable<Run> Unknown => runs.Skip(Known);

    public Run[] Running => [.. running.Select(place => runs[place])];

    public bool Has(string run) => places.ContainsKey(run);

    public Run this[string run] => runs[places[run]];

    /// <summary>A run, and all that need it, directly or not.</summary>
    public IEnumerable<string> From(string run) =>
        dependents[run].SelectMany(place => From(runs[place].Id)).Prepend(run).Distinct();

    /// <summary>Notes how the first unknown run stands.</summary>
    public void Learn(RunSummary summary)
    {
        var run = runs[Known];
        Known++;
        if (Note(run.Id, summary))
            Already++;
        if (summary.IsOutdated())
            Outdated++;
    }

    /// <summary>The first run that may start and fits. It then counts as running.</summary>
    /// <param name="soundPeers">A run that has failed on this silo is left to them, until it has failed on all.</param>
    public Run? Take(Capacity capacity, int soundPeers)
    {
        bool IsLeftToPeers(int place) =>
            failedOn.TryGetValue(place, out var silos) && silos.Contains(capacity.Silo) && silos.Length <= soundPeers;

        var candidates = ready.Take(MaxSkipped).Where(place => !IsLeftToPeers(place)).Select(place => runs[place]);
        if (candidates.FirstOrDefault(capacity.Fits) is not { } run)
            return null;
        Set(run.Id, Status.Running);
        return run;
    }

    /// <summary>Returns whether the run has just ended.</summary>
    public bool Note(string run, RunSummary summary)
    {
        if (summary.FailedOn is { } silos)
            failedOn[places[run]] = silos;
        else
            failedOn.Remove(places[run]);
        return Set(run, summary.Status);
    }

    private static bool Ended(Status status) => status is not (Status.Waiting or Status.Running);

    private bool Set(string run, Status status)
    {
        var place = places[run];
        if (place >= Known)
            return false;
        var change = (Ended(status) ? 1 : 0) - (Ended((Status)Statuses[place]) ? 1 : 0);
        Statuses[place] = (byte)status;
        if (status == Status.Running)
            running.Add(place);
        else
            running.Remove(place);
        UpdateReady(place);
        foreach (var dependent in change == 0 ? [] : dependents[run])
        {
            unmet[dependent] -= change;
            UpdateReady(dependent);
        }
        return change > 0;
    }

    private void UpdateReady(int place)
    {
        if (place < Known && unmet[place] == 0 && Statuses[place] == (byte)Status.Waiting)
            ready.Add(place);
        else
            ready.Remove(place);
    }
}

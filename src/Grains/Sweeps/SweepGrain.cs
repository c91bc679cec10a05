using Orleans.Concurrency;

namespace LOpInf.Grains;

internal sealed record SweepState : VersionedState
{
    public bool Cancelled { get; init; }

    /// <summary>Set from a start until every run has been reopened, so that a crash between the two loses nothing.</summary>
    public bool Reopening { get; init; }

    /// <summary>Whether that start asked for outdated runs to be done again.</summary>
    public bool RerunsOutdated { get; init; }
}

/// <summary>A cluster goes on with every unfinished sweep. An embedded silo does only the one that it was started for.</summary>
internal sealed record Resumption(bool IsAutomatic);

/// <summary>The runs' own grains are the record. What is kept here is learned from them again whenever this grain wakes.</summary>
[Reentrant]
[GrainType("sweep")]
internal sealed class SweepGrain(
    [PersistentState("sweep")] IPersistentState<SweepState> storage,
    Store store,
    Resumption resumption,
    TimeProvider clock
) : Versioned<SweepState>(storage), ISweepGrain, IRemindable
{
    private const string Reminder = "wake";

    // More calls at once would queue at the storage until they time out.
    private const int MaxConcurrentCalls = 64;

    // The throughput is estimated from so many runs.
    private const int RecentRuns = 64;

    private static readonly TimeSpan ReviewInterval = TimeSpan.FromSeconds(1);

    // The shortest that Orleans allows.
    private static readonly TimeSpan ReminderInterval = TimeSpan.FromMinutes(1);

    private readonly Queue<DateTimeOffset> finished = [];
    private Plan plan = null!;
    private Backlog backlog = null!;

    // The state as it was when the backlog was made. It says how the backlog's runs are first looked at.
    private SweepState opening = null!;

    private IGrainTimer timer = null!;
    private Task saving = Task.CompletedTask;
    private bool? listedAsOpen;
    private bool paused = !resumption.IsAutomatic;

    private string Name => this.GetPrimaryKeyString();

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        await base.OnActivateAsync(cancellationToken);
        var name = Name;

        // Without its plan, there is nothing to wake for.
        if (store.HasLost(name))
            await StopReminder();
        plan = await Task.Run(() => store.Read<Plan>(name), cancellationToken);
        backlog = new Backlog(plan.Runs);
        opening = State;
        timer = this.RegisterGrainTimer(Review, TimeSpan.Zero, ReviewInterval);
    }

    public async Task Start(bool rerunsOutdated)
    {
        await Change(new SweepState { Reopening = true, RerunsOutdated = rerunsOutdated });
        await Resume();
    }

    public async Task Cancel()
    {
        await Change(new SweepState { Cancelled = true });
        timer.Change(TimeSpan.Zero, ReviewInterval);
    }

    public async Task Retry(string run)
    {
        if (!backlog.Has(run))
            return;
        foreach (var some in backlog.From(run).Chunk(MaxConcurrentCalls))
            await Task.WhenAll(some.Select(id => RunOf(id).Reopen()));
        await Change(State with { Cancelled = false });
        await Resume();
    }

    public Task<SweepProgress> Progress() => Task.FromResult(Snapshot());

    public async Task<Assignment?> Take(Capacity capacity, int soundPeers)
    {
        // A run whose claim is refused counts as running until the next round looks at it.
        while (!State.Cancelled && !paused && backlog.Take(capacity, soundPeers) is { } run)
        {
            var lease = new Lease(capacity.Silo, Guid.NewGuid());
            if (await RunOf(run.Id).Claim(lease))
                return new Assignment(Name, run, lease);
        }
        return null;
    }

    public async Task<bool> Recover(string run)
    {
        var reopened = await new Reopening(GrainFactory, store, backlog).IfLost(backlog[run]);
        foreach (var id in reopened.Append(run).Distinct())
            await Check(id);
        return !(await RunOf(run).Summary()).IsSettled();
    }

    public async Task Check(string run)
    {
        if (State.Cancelled)
            await RunOf(run).Cancel();
        var summary = await RunOf(run).Summary();
        if (!backlog.Note(run, summary))
            return;
        finished.Enqueue(clock.GetUtcNow());
        if (finished.Count > RecentRuns)
            finished.Dequeue();
    }

    /// <summary>Waking is all that it is for: the rounds then find the runs whose silos have died.</summary>
    public Task ReceiveReminder(string reminderName, TickStatus status) => Task.CompletedTask;

    private IRunGrain RunOf(string run) => GrainFactory.GetGrain<IRunGrain>(run);

    private SweepProgress Snapshot() =>
        new([.. backlog.Statuses], plan.Runs.Length - backlog.Known, backlog.Already, State.Cancelled, [.. finished])
        {
            Paused = paused,
            Outdated = backlog.Outdated,
        };

    /// <summary>Runs have been reopened, so all are looked at afresh.</summary>
    private Task Resume()
    {
        backlog = new Backlog(plan.Runs);
        opening = State;
        paused = false;
        timer.Change(TimeSpan.Zero, ReviewInterval);
        return List(open: true);
    }

    private async Task Review(CancellationToken cancellationToken)
    {
        while (backlog.Known < plan.Runs.Length && !cancellationToken.IsCancellationRequested)
        {
            var current = backlog;
            Run[] next = [.. current.Unknown.Take(MaxConcurrentCalls)];
            var summaries = opening.Reopening && !State.Cancelled
                ? await new Reopening(GrainFactory, store, current).Of(next, opening.RerunsOutdated)
                : await Task.WhenAll(next.Select(run => RunOf(run.Id).Summary()));
            Array.ForEach(summaries, current.Learn);
        }
        if (ReferenceEquals(opening, State) && State.Reopening && backlog.Known == plan.Runs.Length)
            await Change(new SweepState());
        foreach (var some in backlog.Running.Chunk(MaxConcurrentCalls))
            await Task.WhenAll(some.Select(run => Check(run.Id)));
        await List(open: !Snapshot().IsOver());
    }

    private async Task List(bool open)
    {
        if (listedAsOpen == open)
            return;
        listedAsOpen = open;
        try
        {
            await GrainFactory.Scheduler().List(new Listing(Name, plan.Study, clock.GetUtcNow(), open));
            if (open)
                await this.RegisterOrUpdateReminder(Reminder, ReminderInterval, ReminderInterval);
            else
                await StopReminder();
        }
        catch
        {
            listedAsOpen = null;
            throw;
        }
    }

    private async Task StopReminder()
    {
        if (await this.GetReminder(Reminder) is { } reminder)
            await this.UnregisterReminder(reminder);
    }

    /// <summary>Calls interleave in this grain, but writes must not.</summary>
    private async Task Change(SweepState state)
    {
        while (!saving.IsCompleted)
            await saving;
        await (saving = Save(state));
    }
}

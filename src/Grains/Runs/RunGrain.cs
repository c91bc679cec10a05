namespace LOpInf.Grains;

internal sealed record RunState : VersionedState
{
    public Outcome? Outcome { get; init; }

    /// <summary>Attempts that met a fault that may pass, or whose silo fell silent.</summary>
    public int Setbacks { get; init; }

    public double Seconds { get; init; }

    public string? Silo { get; init; }

    /// <summary>Of a run that no worker holds.</summary>
    public RunSummary Summary() =>
        Outcome is { } outcome
            ? new(outcome.Status, outcome.Reason, outcome.MayPass, Setbacks + 1, Seconds, Silo, null)
            : new(Status.Waiting, null, false, Setbacks, 0, null, null);
}

/// <summary>The lease is not stored: if this grain's silo dies, the worker's next report takes it again.</summary>
[GrainType("run")]
internal sealed class RunGrain([PersistentState("run")] IPersistentState<RunState> storage, TimeProvider clock)
    : Versioned<RunState>(storage),
        IRunGrain
{
    public const int MostAttempts = 4;

    public static readonly TimeSpan LeaseTime = TimeSpan.FromSeconds(20);

    private Lease? holder;
    private Activity? activity;
    private DateTimeOffset heard,
        notBefore;

    public async Task<RunSummary> Summary()
    {
        if (holder is not null && clock.GetUtcNow() - heard > LeaseTime)
            await SetBack(
                new Outcome(Status.Failed, $"Silo {holder.Silo} fell silent during this run. It may have run out of memory.")
                {
                    MayPass = true,
                }
            );
        return holder is null ? State.Summary() : new(Status.Running, null, false, State.Setbacks + 1, 0, holder.Silo, activity);
    }

    public Task<Outcome?> Outcome()
    {
        // Scores are many, and seldom read twice.
        if (State.Outcome?.Scores is not null)
            DeactivateOnIdle();
        return Task.FromResult(State.Outcome);
    }

    public async Task<bool> Claim(Lease lease) =>
        (await Summary()).Status == Status.Waiting
        && clock.GetUtcNow() >= notBefore
        && await Report(lease, new Activity("Starting", 0));

    public Task<bool> Report(Lease lease, Activity activity)
    {
        if (State.Outcome is not null || (holder ?? lease) != lease)
            return Task.FromResult(false);
        (holder, heard, this.activity) = (lease, clock.GetUtcNow(), activity);
        return Task.FromResult(true);
    }

    public async Task Complete(Lease lease, Outcome outcome, double seconds)
    {
        if (State.Outcome is not null)
            return;
        if (outcome is not { Status: Status.Failed, MayPass: true, WaitsForUser: false })
            await Settle(State with { Outcome = outcome, Seconds = seconds, Silo = lease.Silo });
        else if ((holder ?? lease) == lease)
            await SetBack(outcome);
    }

    public Task Release(Lease lease)
    {
        if (holder == lease)
            (holder, activity) = (null, null);
        return Task.CompletedTask;
    }

    public Task Cancel() =>
        State.Outcome is null
            ? Settle(State with { Outcome = new(Status.Cancelled, "It was cancelled.") { MayPass = true } })
            : Task.CompletedTask;

    public async Task<RunSummary> Reopen()
    {
        if (State.Outcome is { MayPass: true })
            await Save(new RunState());
        return await Summary();
    }

    private async Task SetBack(Outcome outcome)
    {
        await Settle(
            State.Setbacks + 1 < MostAttempts
                ? State with
                {
                    Setbacks = State.Setbacks + 1,
                }
                : State with
                {
                    Outcome = outcome,
                    Silo = holder?.Silo,
                }
        );
        notBefore = clock.GetUtcNow() + TimeSpan.FromSeconds(State.Outcome is null ? State.Setbacks : 0);
    }

    private async Task Settle(RunState state)
    {
        await Save(state);
        (holder, activity) = (null, null);
    }
}

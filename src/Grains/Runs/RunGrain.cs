using System.Text.Json.Serialization;

namespace LOpInf.Grains;

internal sealed record RunState : VersionedState
{
    public Outcome? Outcome { get; init; }

    /// <summary>Attempts that met a retryable fault, or whose silo fell silent.</summary>
    [JsonPropertyName("setbacks")]
    public int FailedAttempts { get; init; }

    public double Seconds { get; init; }

    public string? Silo { get; init; }

    /// <summary>Of a run that no worker holds.</summary>
    public RunSummary Summary() =>
        Outcome is { } outcome
            ? new(outcome.Status, outcome.Reason, outcome.IsRetryable, FailedAttempts + 1, Seconds, Silo, null)
            {
                Numerics = outcome.Numerics,
                Products = outcome.Products(),
            }
            : new(Status.Waiting, null, false, FailedAttempts, 0, null, null);
}

/// <summary>The lease is not stored: if this grain's silo dies, the worker's next report takes it again.</summary>
[GrainType("run")]
internal sealed class RunGrain([PersistentState("run")] IPersistentState<RunState> storage)
    : Versioned<RunState>(storage),
        IRunGrain
{
    /// <summary>A run that brings its silo down must not do so for ever.</summary>
    public const int MaxAttempts = 4;

    /// <summary>Many heartbeats long, so that a busy silo is not taken for dead.</summary>
    public static readonly TimeSpan LeaseTime = TimeSpan.FromSeconds(20);

    private readonly HashSet<string> failedOn = [];
    private Lease? holder;
    private Activity? activity;
    private TimeSpan lastHeard;
    private TimeSpan notBefore;

    public async Task<RunSummary> Summary()
    {
        if (holder is not null && AwakeTime.Since(lastHeard) > LeaseTime)
            await FailAttempt(
                holder.Silo,
                new Outcome(Status.Failed, $"Silo {holder.Silo} fell silent during this run. It may have run out of memory.")
                {
                    IsRetryable = true,
                }
            );
        return holder is null
            ? State.Summary() with { FailedOn = State.Outcome is null && failedOn.Count > 0 ? [.. failedOn] : null }
            : new(Status.Running, null, false, State.FailedAttempts + 1, 0, holder.Silo, activity);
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
        && AwakeTime.Now >= notBefore
        && await Report(lease, Activity.Starting);

    public Task<bool> Report(Lease lease, Activity activity)
    {
        if (State.Outcome is not null || (holder ?? lease) != lease)
            return Task.FromResult(false);
        holder = lease;
        lastHeard = AwakeTime.Now;
        this.activity = activity;
        return Task.FromResult(true);
    }

    public async Task Complete(Lease lease, Outcome outcome, double seconds)
    {
        if (State.Outcome is not null)
            return;
        if (!outcome.IsPassingFault() || outcome.WaitsForUser)
            await Settle(State with { Outcome = outcome, Seconds = seconds, Silo = lease.Silo });
        else if ((holder ?? lease) == lease)
            await FailAttempt(lease.Silo, outcome);
    }

    public Task Release(Lease lease)
    {
        if (holder == lease)
            DropLease();
        return Task.CompletedTask;
    }

    public Task Cancel() =>
        State.Outcome is null
            ? Settle(State with { Outcome = new(Status.Cancelled, "It was cancelled.") { IsRetryable = true } })
            : Task.CompletedTask;

    public async Task<RunSummary> Reopen()
    {
        if (State.Outcome is { IsRetryable: true })
            await Forget();
        return await Summary();
    }

    public async Task Forget()
    {
        if (State.Outcome is null)
            return;
        await Save(new RunState());
        failedOn.Clear();
    }

    private async Task FailAttempt(string silo, Outcome outcome)
    {
        failedOn.Add(silo);
        var failed = State.FailedAttempts + 1;
        var triesAgain = failed < MaxAttempts;
        await Settle(triesAgain ? State with { FailedAttempts = failed } : State with { Outcome = outcome, Silo = silo });

        // The back-off grows by a second with each failure.
        notBefore = AwakeTime.Now + TimeSpan.FromSeconds(triesAgain ? failed : 0);
    }

    private void DropLease()
    {
        holder = null;
        activity = null;
    }

    private async Task Settle(RunState state)
    {
        await Save(state);
        DropLease();
    }
}

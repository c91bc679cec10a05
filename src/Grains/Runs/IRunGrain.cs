namespace LOpInf.Grains;

/// <summary>
/// Owns one run, whose hash is its key. A worker holds a lease on it and works off the grain's scheduler, so every
/// call answers at once.
/// </summary>
internal interface IRunGrain : IGrainWithStringKey
{
    Task<RunSummary> Summary();

    Task<Outcome?> Outcome();

    /// <summary>Gives the lease, if the run is waiting.</summary>
    Task<bool> Claim(Lease lease);

    /// <summary>Renews the lease, and says whether to go on.</summary>
    Task<bool> Report(Lease lease, Activity activity);

    /// <summary>Only the first outcome counts. A retryable fault puts the run back, a few times.</summary>
    Task Complete(Lease lease, Outcome outcome, double seconds);

    /// <summary>Hands the run back unfinished, without blame.</summary>
    Task Release(Lease lease);

    Task Cancel();

    /// <summary>Forgets a retryable outcome.</summary>
    Task<RunSummary> Reopen();

    /// <summary>Forgets any outcome.</summary>
    Task Forget();
}

internal sealed record Lease(string Silo, Guid Token);

namespace LOpInf.Grains;

/// <summary>Hands out the runs of one plan, whose name is its key.</summary>
internal interface ISweepGrain : IGrainWithStringKey
{
    /// <summary>
    /// Starts or resumes the sweep. Runs that were cancelled, that failed for a retryable cause, or whose products are lost
    /// run again.
    /// </summary>
    Task Start(bool rerunsOutdated = false);

    Task Cancel();

    /// <summary>Opens one run again, and those that need it.</summary>
    Task Retry(string run);

    Task<SweepProgress> Progress();

    /// <param name="soundPeers">How many other silos could do a run that has failed on this one.</param>
    Task<Assignment?> Take(Capacity capacity, int soundPeers);

    /// <summary>Opens a run again if its product is lost, and says whether it has still to be done.</summary>
    Task<bool> Recover(string run);

    /// <summary>Looks at a run now, in place of at the next round.</summary>
    Task Check(string run);
}

/// <summary>What a silo has and uses.</summary>
internal sealed record Capacity(string Silo, int Cores, int BusyCores, long Bytes, long BusyBytes)
{
    /// <summary>Null unless runs keep failing on it.</summary>
    public string? Trouble { get; init; }

    /// <summary>Whether it takes no runs because of that.</summary>
    public bool IsResting { get; init; }

    /// <summary>An idle silo takes any run, since an estimate is no reason never to try.</summary>
    public bool Fits(Run run) => BusyCores < Cores && (BusyCores == 0 || BusyBytes + run.Bytes <= Bytes);
}

internal sealed record Assignment(string Sweep, Run Run, Lease Lease);

/// <param name="Statuses">The status of each run, in the plan's order.</param>
/// <param name="Unknown">How many runs have not been looked at since the sweep's grain woke.</param>
/// <param name="Already">How many had ended by then.</param>
/// <param name="Finished">When each of the last few runs ended.</param>
internal sealed record SweepProgress(byte[] Statuses, int Unknown, int Already, bool Cancelled, DateTimeOffset[] Finished)
{
    /// <summary>Whether it waits for someone to start it again.</summary>
    public bool Paused { get; init; }

    /// <summary>How many of those that had ended already are outdated.</summary>
    public int Outdated { get; init; }

    public int Count(Status status) => Statuses.AsSpan().Count((byte)status);

    public int Open() => Count(Status.Waiting) + Count(Status.Running);

    public bool IsOver() => Unknown == 0 && (Cancelled ? Count(Status.Running) : Open()) == 0;
}

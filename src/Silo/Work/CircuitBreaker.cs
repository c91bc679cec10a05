using LOpInf.Grains;

namespace LOpInf.Silo;

/// <summary>Keeps a silo on which runs keep failing from using up the attempts of all others.</summary>
/// <remarks>
/// The fault may lie with the runs. So after a rest the silo tries one again, and it does not rest at all while no other
/// silo does better: the sweep then ends with the runs' errors, and does not wait for ever.
/// </remarks>
internal sealed class CircuitBreaker(Store store)
{
    // Fewer than a run's attempts, and more than chance gives.
    private const int MaxFailuresInARow = 3;

    // Each rest is twice the last. The longest bounds how long a mended silo stays idle.
    private static readonly TimeSpan FirstRest = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestRest = TimeSpan.FromMinutes(5);

    private readonly Lock gate = new();
    private int failures;
    private TimeSpan rest;
    private TimeSpan restsUntil;

    /// <summary>Null unless runs keep failing.</summary>
    public string? Trouble { get; private set; }

    /// <summary>As <see cref="Decide"/> last found.</summary>
    public bool IsResting { get; private set; }

    /// <summary>Whether there is another silo on which runs do not keep failing, as <see cref="Decide"/> was last told.</summary>
    public bool HasSoundPeers { get; private set; }

    public void Record(Outcome outcome)
    {
        lock (gate)
        {
            if (outcome.Status == Status.Ok)
                Close();
            else if (outcome.IsPassingFault())
                CountFailure(outcome.Reason);
        }
    }

    /// <param name="isBusy">Whether a run goes on. A silo in trouble tries only one at a time.</param>
    public void Decide(int soundPeers, bool isBusy)
    {
        HasSoundPeers = soundPeers > 0;
        bool isSpared;
        lock (gate)
            isSpared = HasSoundPeers && (isBusy || AwakeTime.Now < restsUntil);
        IsResting = Trouble is not null && (isSpared || !store.IsWritable());
    }

    private void Close()
    {
        failures = 0;
        rest = TimeSpan.Zero;
        restsUntil = TimeSpan.Zero;
        Trouble = null;
    }

    private void CountFailure(string? reason)
    {
        if (++failures < MaxFailuresInARow)
            return;
        Trouble = $"Its last {failures} runs failed: {reason}";

        // Runs that were under way when the rest began do not lengthen it.
        if (AwakeTime.Now < restsUntil)
            return;
        rest = TimeSpan.FromTicks(Math.Clamp(2 * rest.Ticks, FirstRest.Ticks, LongestRest.Ticks));
        restsUntil = AwakeTime.Now + rest;
    }
}

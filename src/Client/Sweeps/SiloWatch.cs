using LOpInf.Grains;

namespace LOpInf.Client;

/// <summary>Tells someone who follows a sweep of silos that have stopped taking runs.</summary>
internal sealed class SiloWatch(IConnection connection, Terminal terminal)
{
    // Longer than a silo takes to learn how the others stand.
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    private readonly HashSet<string> told = [];
    private TimeSpan lastLook = AwakeTime.Now;
    private bool allRested;

    /// <summary>Looks at the silos if that is due. Says whether all have been resting since the last look.</summary>
    public async Task<bool> IsAtStandstill()
    {
        if (AwakeTime.Since(lastLook) < Interval)
            return false;
        var silos = (await connection.Ask(connection.Grains.Scheduler().Overview)).Silos;
        lastLook = AwakeTime.Now;
        foreach (var silo in silos)
            if (silo.IsResting && told.Add(silo.Silo))
                terminal.Warn($"Silo {silo.Silo} takes no runs for now. {silo.Trouble}");

        var allRest = silos.Length > 0 && silos.All(silo => silo.IsResting);
        var lasts = allRest && allRested;
        allRested = allRest;
        return lasts;
    }
}

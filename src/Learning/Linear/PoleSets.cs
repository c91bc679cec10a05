namespace LOpInf.Learning;

/// <summary>For each number of modes, the poles that a search may start from.</summary>
internal static class PoleSets
{
    /// <summary>
    /// Those of the smallest subspace model with so many. A mode whose frequency changes with its amplitude shows as several
    /// poles, which crowd out weaker modes. So the first set that has so many once those are merged is given too.
    /// </summary>
    /// <param name="maxStates">Of the subspace models.</param>
    public static ILookup<int, Pole[]> Of(Subspace subspace, int maxStates, SubspaceSettings settings)
    {
        Pole[][] plain = [.. Enumerable.Range(1, maxStates).Select(subspace.Poles).Where(poles => poles is not [])];
        var merged = plain
            .Select(poles => (Before: poles, After: Merged(poles, settings)))
            .Where(sets => sets.After.Length < sets.Before.Length)
            .Select(sets => sets.After);
        Pole[][] firsts = [.. plain.DistinctBy(poles => poles.Length)];
        bool IsNew(Pole[] poles) => !firsts.Any(first => AreAlike(first, poles, settings));
        var others = merged.DistinctBy(poles => poles.Length).Where(IsNew);
        return firsts.Concat(others).ToLookup(poles => poles.Length);
    }

    /// <summary>Whether two sets, each by rising frequency, are the same modes, so that their fits would end alike.</summary>
    public static bool AreAlike(Pole[] some, Pole[] others, SubspaceSettings settings) =>
        some.Length == others.Length && some.Zip(others).All(pair => AreTwins(pair.First, pair.Second, settings));

    /// <summary>Whether each lies within the other's half-power band, has its shape and is driven alike.</summary>
    private static bool AreTwins(Pole a, Pole b, SubspaceSettings settings)
    {
        var halfBand = -Math.Max(a.Value.Real, b.Value.Real);
        return Math.Abs(a.Omega - b.Omega) < halfBand && Math.Min(a.Mac(b), a.InputMac(b)) > settings.MinMacToMerge;
    }

    /// <summary>The modes of a fit that swing, are resolved by the nodes, and have no twin. One is kept in any case.</summary>
    /// <param name="step">From node to node.</param>
    public static Pole[] Distinct(Pole[] poles, double step, SubspaceSettings settings)
    {
        var modes = poles.Where(pole => pole.DampingRatio < settings.MaxDampingRatio && pole.Omega * step < Math.PI);
        List<Pole> kept = [];
        foreach (var pole in modes.OrderBy(pole => pole.DampingRatio).DefaultIfEmpty(poles[0]))
        {
            if (!kept.Any(other => AreTwins(pole, other, settings)))
                kept.Add(pole);
        }
        return [.. kept.OrderBy(pole => pole.Omega)];
    }

    /// <summary>One pole of each cluster that may be a single nonlinear mode, by rising frequency.</summary>
    public static Pole[] Merged(Pole[] poles, SubspaceSettings settings)
    {
        List<List<Pole>> clusters = [];
        foreach (var pole in poles.OrderBy(pole => pole.Omega))
        {
            bool IsLike(List<Pole> cluster) =>
                pole.Omega < (1 + settings.MaxDetuningToMerge) * cluster[0].Omega
                && pole.Mac(cluster[0]) > settings.MinMacToMerge;
            if (clusters.Find(IsLike) is { } alike)
                alike.Add(pole);
            else
                clusters.Add([pole]);
        }

        // The least damped of a cluster lasts longest, and so holds most of its motion.
        return [.. clusters.Select(cluster => cluster.MinBy(pole => Math.Abs(pole.DampingRatio))!).OrderBy(pole => pole.Omega)];
    }
}

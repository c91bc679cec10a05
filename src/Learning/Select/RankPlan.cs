namespace LOpInf.Learning;

/// <summary>Why no rank above the last one tried was tried.</summary>
internal enum RankLimit
{
    /// <summary>The user gave the rank.</summary>
    Asked,

    /// <summary>The next coordinate does not stand out from the noise.</summary>
    Noise,

    /// <summary>The channels move in no more independent ways.</summary>
    Channels,

    /// <summary>The search never goes higher.</summary>
    MaxChosenRank,

    /// <summary>The error was small enough.</summary>
    TargetMet,

    /// <summary>Several ranks in a row were no better.</summary>
    NoGain,

    /// <summary>The work allowed for all ranks was spent.</summary>
    Budget,
}

/// <summary>The ranks that the search may try, ascending.</summary>
/// <param name="Limit">Why there are no higher ones.</param>
internal sealed record RankPlan(int[] Ranks, RankLimit Limit)
{
    /// <summary>The lower ranks that leave out too much of the motion to be tried.</summary>
    public int[] Skipped { get; init; } = [];

    /// <summary>Lower ranks leave out so much that one more mode may not help clearly, so their failures do not count.</summary>
    public int MinRankToFail { get; init; }

    public static RankPlan Of(Measurements data, int? asked, RankSettings settings)
    {
        if (asked is { } given)
            return new RankPlan([given], RankLimit.Asked);

        var highest = data.Modes;
        var limit =
            highest < data.Coordinates ? RankLimit.Noise
            : highest < data.Pod.NumericalRank ? RankLimit.MaxChosenRank
            : RankLimit.Channels;
        int[] lower = [.. settings.Ladder.Where(rank => rank < highest)];
        int[] usable = [.. lower.Where(rank => data.ProjectionError(rank) < settings.MaxProjectionError)];
        return new RankPlan([.. usable, highest], limit) { Skipped = [.. lower.Except(usable)] };
    }
}

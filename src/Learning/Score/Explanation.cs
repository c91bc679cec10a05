using LOpInf.Mechanics;

namespace LOpInf.Learning;

/// <summary>Says in words what the search chose, and why.</summary>
internal static class Explanation
{
    // Less noise than this part of the motion is not worth a sentence.
    private const double NoticeableNoise = 1e-3;

    public static IEnumerable<string> Of(SearchResult result, Delivered delivered)
    {
        var (data, finalists, ranks, runner) = result;
        var chosen = delivered.Finalist.Chosen;
        var guard = delivered.Ansatz.GuardRadii;
        var trials = runner.Trials;
        ProjectedRecord[] searched = [.. chosen.Misfit.Shooting.Grid.Records.Select(record => record.Samples)];
        var samples = searched.Sum(record => record.Energy.Length);
        var heldOut = 1 - searched.Sum(record => record.Fitted.Search) / (double)samples;
        if ((double)samples / data.Samples is < 1 and var seen)
            yield return $"The search saw {searched.Length} stretches, with {Text.percent(seen)} of the samples.";
        yield return $"{trials.Count} candidates were fitted without the last {heldOut * 100:F0}% of the samples, and judged by simulating all of them. "
            + "The errors that follow are theirs, without noise.";
        yield return OfRank(ranks, trials);
        if (delivered.Finalist != finalists[0])
            yield return $"The winner was hard to start from a record's opening, so another of rank {chosen.Rank} was kept.";
        foreach (var sentence in OfTerms(chosen, [.. trials.Where(trial => trial.Rank == chosen.Rank)]))
            yield return sentence;

        if (data.Trends.Space is { } space)
            yield return OfTrends(space, delivered.Ansatz, data.RestMoves);
        if (chosen.Ansatz.Frame is { Projection: not null, EqualMasses: false })
            yield return "The mass matrix is learned, since equal masses at all channels did worse.";
        if (chosen.Terms.Any(term => !term.IsOfTheRig))
        {
            yield return "Regularisation: the coefficients have Gaussian priors, as in ridge regression. "
                + $"Their penalty is multiplied by {chosen.ResidualCorrelation}, to allow for correlated residuals.";
        }
        if (chosen.Ansatz.Parameters.Blocks.Any(block => block.GuardedVariable == Kernels.Variable.Position))
            yield return $"Smooth springs hold up to {guard.Position} times the recorded motion, and fade out beyond.";
        var followers = data.FollowersAt(chosen.Misfit.Shooting.Grid.Coordinates);
        if (followers.Unexplained.Count(part => part < 1) is > 0 and var following)
        {
            yield return $"The motion is curved: {following} further shape(s) follow the modes, by polynomials of degree "
                + $"{delivered.Model.Outputs.Degree}, and need no modes of their own.";
        }
        if (data.Orders.Distinct().Count() > 1)
            yield return "The channels measure different quantities, each of which was given the same weight.";
        else if (data.Weights.Count(weight => weight != 1) is > 0 and var raised)
            yield return $"{raised} channel(s) are far smaller than the others, perhaps by their unit, and were given more weight.";
        if (data.RelativeNoise > NoticeableNoise)
            yield return $"Noise is about {Text.percent(data.RelativeNoise)} of the recorded motion. The training error cannot be lower.";
    }

    /// <summary>Null where the channels show the state at once.</summary>
    public static string? OfOpening(TrainingRange range) =>
        range.NeedsLongOpening
            ? $"A prediction from a record needs its first {range.Opening:G3} s to tell its state closely."
            : null;

    public static string OfRank(RankChoice choice, IReadOnlyList<Trial> trials)
    {
        if (choice.Limit == RankLimit.Asked)
            return $"Rank {choice.Rank}: as asked.";

        int[] higher = [.. choice.Tried.Where(rank => rank > choice.Rank)];
        var why = WhyNoHigher(choice.Limit, choice.Tried[^1]);
        List<string> sentences =
        [
            higher is []
                ? $"Rank {choice.Rank}: no higher rank was tried, since {why}."
                : $"Rank {choice.Rank}: {Ranks(higher)} did not do clearly better. The search ended there, since {why}.",
        ];
        if (choice.Skipped is not [])
            sentences.Add($"Too much of the motion lies outside {Ranks(choice.Skipped)}, which the search skipped.");
        if (choice.Tried.Length > 1)
        {
            double LeastError(int rank) => trials.Where(trial => trial.Rank == rank).Min(trial => trial.Error);
            string BestAt(int rank) => $"{Text.percent(LeastError(rank))} at rank {rank}";
            sentences.Add($"The best errors were {string.Join(", ", choice.Tried.Select(BestAt))}.");
        }
        return string.Join(' ', sentences);
    }

    private static string OfTrends(ParameterSpace space, Ansatz ansatz, bool restMoves)
    {
        string[] degrees = ["", "linearly", "quadratically", "cubically"];
        var changing = ansatz.Parameters.Blocks.Where(block => block.Trends is not []).ToList();
        var parts = changing.Select(block => $"{block.Name} ({degrees[block.Trends.Length]})").Distinct().ToList();
        if (restMoves && changing.All(block => block.Name != RestBlock.RestName))
            parts.Add(RestBlock.RestName);
        var ranges = ParameterLists.describeRanges(space.Parameters);
        return $"With {ranges}, {(parts is [] ? "nothing clearly changes" : $"these change: {string.Join(", ", parts)}")}.";
    }

    private static string WhyNoHigher(RankLimit limit, int last) =>
        limit switch
        {
            RankLimit.Noise => "no further motion stands out from the noise",
            RankLimit.Channels => $"the channels move in only {last} independent way{(last == 1 ? "" : "s")}",
            RankLimit.MaxChosenRank => $"ranks above {last} are used only when --rank asks for them",
            RankLimit.TargetMet => "the error was already small enough",
            RankLimit.NoGain => "raising the rank had stopped helping",
            RankLimit.Budget => "the work allowed for the search was spent (--rank can ask for a higher one)",
            _ => throw new ArgumentOutOfRangeException(nameof(limit)),
        };

    private static string Ranks(int[] ranks) =>
        ranks is [var only] ? $"rank {only}" : $"ranks {string.Join(", ", ranks[..^1])} and {ranks[^1]}";

    /// <param name="rivals">All trials of the chosen rank.</param>
    private static IEnumerable<string> OfTerms(Candidate chosen, Trial[] rivals)
    {
        string NameOf(TermOption term) =>
            chosen.Terms.Count(other => other == term) is > 1 and var count ? $"{count} times {term.Name}" : term.Name;

        string WithAlternative(TermOption term) =>
            rivals.Where(trial => !trial.Terms.Contains(term)).MinBy(trial => trial.Error) is { } rival
                ? $"{NameOf(term)} (at best {Text.percent(rival.Error)} without)"
                : NameOf(term);

        var error = Text.percent(chosen.Score.Error);
        yield return chosen.Terms is []
            ? $"Terms: none. The linear model's error is {error}, and no term clearly lowered it."
            : $"Terms: {string.Join(", ", chosen.Terms.Distinct().Select(WithAlternative))}. With them the error is {error}.";

        string[] dropped = [.. rivals.SelectMany(trial => trial.Terms).Except(chosen.Terms).Select(term => term.Name)];
        if (dropped is not [])
            yield return $"Tried and left out: {string.Join(", ", dropped)}.";
    }
}

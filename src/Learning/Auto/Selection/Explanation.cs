using LOpInf.Mechanics;

namespace LOpInf.Learning;

/// <summary>Says in words what the search chose, and why.</summary>
internal static class Explanation
{
    public static IEnumerable<string> Of(Candidate chosen, IReadOnlyList<Trial> trials, double reach)
    {
        var data = chosen.Ansatz.Frame.Grid.Data;
        var judged = 1 - data.Records.Sum(record => record.Search) / (double)data.Samples;
        yield return $"{trials.Count} candidates were fitted without the last {judged * 100:F0}% of the samples, and judged by simulating all of them. "
            + "The errors that follow are theirs, without noise.";

        var ranks = trials
            .GroupBy(trial => trial.Rank)
            .Select(rank => $"{Text.percent(rank.Min(trial => trial.Error))} at rank {rank.Key}");
        yield return data.Problem.Options.Rank is not null ? $"Rank {chosen.Rank}: as asked."
        : data.SignalRank == 1 ? "Rank 1: no other motion stands out from the noise."
        : $"Rank {chosen.Rank}: no higher rank was clearly better, or worth its cost. The best errors were {string.Join(", ", ranks)}.";

        var rivals = trials.Where(trial => trial.Rank == chosen.Rank).ToArray();
        string Without(Move move) =>
            rivals.Where(trial => !trial.Moves.Contains(move)).MinBy(trial => trial.Error) is { } rival
                ? $"{move.Name} (at best {Text.percent(rival.Error)} without)"
                : move.Name;
        yield return chosen.Moves.Count == 0
            ? $"Terms: none. The linear model's error is {Text.percent(chosen.Score.Error)}, and no term clearly lowered it."
            : $"Terms: {string.Join(", ", chosen.Moves.Distinct().Select(Without))}. With them the error is {Text.percent(chosen.Score.Error)}.";
        if (rivals.SelectMany(trial => trial.Moves).Except(chosen.Moves).Select(move => move.Name).ToArray() is [_, ..] dropped)
            yield return $"Tried and left out: {string.Join(", ", dropped)}.";

        if (!chosen.Ansatz.Frame.EqualMasses)
            yield return "The mass matrix is learned, since equal masses at all channels did worse.";
        if (chosen.Moves.Count > 0)
        {
            yield return $"Regularisation: each term's follows from the evidence, with {chosen.Caution} residuals counted as one. "
                + $"The terms hold up to {reach} times the recorded motion, and the linear stiffness takes over beyond.";
        }
        if (data.Weights.Count(weight => weight != 1) is > 0 and var lifted)
            yield return $"{lifted} channel(s) are far smaller than the others, perhaps by their unit, and were given more weight.";
        if (Math.Sqrt(data.NoiseEnergy * data.Samples / data.Pod.Energy) is > 1e-3 and var noise)
            yield return $"Noise is about {Text.percent(noise)} of the recorded motion. The training error cannot be lower.";
    }
}

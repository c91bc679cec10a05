using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>The default method: searches ranks and terms by simulation, then fits the winner to all training data.</summary>
internal static class AutoMethod
{
    private static readonly int[] Ladder = [1, 2, 3, 4, 6, 8, 12, 16];

    // A rank that cannot show more than this part of the motion is not tried.
    private const double HighestFloor = 0.15;

    // Greedy growth can take a wrong turn, so up to this rank this many other first models are grown too.
    private const int RivalRank = 3;
    private const int Rivals = 2;

    public static Learned Fit(FitProblem problem)
    {
        var (data, budget) = (new Measurements(problem), new Budget(problem));
        var (best, starts) = SearchRanks(data, budget);
        var (chosen, ansatz) = Finals.Decide(Finalists(best, starts, budget), budget);
        var reach = Reach.Of(ansatz);
        return new Learned(ModelOf(ansatz, reach), data.Pod.SingularValues, [.. Explanation.Of(chosen, budget.Trials, reach)])
        {
            Losses = budget.Losses,
        };
    }

    /// <summary>The best candidate, and the first models of its rank that it did not grow from.</summary>
    private static (Candidate Best, Candidate[] Starts) SearchRanks(Measurements data, Budget budget)
    {
        int[] ranks = data.Problem.Options.Rank is { } asked
            ? [asked]
            : [.. Ladder.Where(rank => rank < data.SignalRank && data.Floor(rank) < HighestFloor), data.SignalRank];
        var (best, others, failures) = (default(Candidate), Array.Empty<Candidate>(), 0);
        foreach (var rank in ranks)
        {
            budget.Begin(ranks.Length == 1 ? 2 : 1);
            var search = new TermSearch(new Grid(data, rank), budget);
            var starts = search.Start(best);
            var first = TermSearch.Best(starts);

            // While the basis is what limits the model, a higher rank is worth more than further terms.
            var found = search.Grow(first, data.Floor(rank) * (rank == ranks[^1] ? 0.3 : 2));
            if (best is null || found.Beats(best))
                (best, others, failures) = (found, [.. starts.Where(start => start != first)], 0);
            else
                failures++;
            if (failures == 2 || best.Score.Error < budget.Goal || budget.IsSpent)
                break;
        }
        return (best!, others);
    }

    private static List<Candidate> Finalists(Candidate best, Candidate[] starts, Budget budget)
    {
        var grid = best.Ansatz.Frame.Grid;
        var (search, goal) = (new TermSearch(grid, budget), 0.3 * grid.Data.Floor(best.Rank));
        budget.Begin(0.3);
        List<Candidate> finalists = [search.Simplify(best)];
        if (best.Rank > RivalRank || best.Removable < Math.Max(goal, Candidate.Precision))
            return finalists;

        var rivals = starts
            .Where(start => start.Moves.Count > 0 && !start.IsLost)
            .OrderBy(start => start.Score.Both.Total)
            .Take(Rivals)
            .ToArray();
        foreach (var start in rivals)
        {
            budget.Begin(0.1);
            var grown = search.Grow(start, goal);
            budget.Begin(0.1);
            finalists.Add(search.Simplify(grown));
        }

        // It may have failed only because the motion changes its character in the part that was held out.
        return [.. finalists.Append(budget.Closest[best.Rank]).Distinct()];
    }

    private static Model ModelOf(Ansatz ansatz, double reach)
    {
        var (frame, data) = (ansatz.Frame, ansatz.Frame.Grid.Data);
        var basis = data.Pod.Basis(frame.Rank).MapIndexed((i, _, value) => value / data.Weights[i]);
        var states = frame
            .Grid.Tracks.Index()
            .SelectMany(track =>
                Enumerable
                    .Range(0, track.Item.Training)
                    .Where(node => track.Item.Weights[node] > 0)
                    .Select(node => ansatz.EstimatedState(track.Index, node))
            );
        var range = CreateMatrix.DenseOfRowArrays(states).ColumnNorms(double.PositiveInfinity).ToArray();
        var slowest = frame.Omegas.Where((_, i) => frame.Sizes[i] >= 0.1 * frame.Sizes.Max()).Min();
        return new Model(
            data.Problem.Options.Method,
            data.Problem.Channels,
            data.Problem.Options.Quantity,
            data.Mean + basis * ansatz.RestInBasis,
            data.Weights,
            basis * frame.Shapes,
            ansatz.ToDynamics(reach),
            new Extent(range[..frame.Rank], range[frame.Rank..], Math.Max(data.Period, 2 * Math.PI / slowest))
        );
    }
}

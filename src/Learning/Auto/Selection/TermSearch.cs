namespace LOpInf.Learning;

/// <summary>Chooses the terms and the regularisation at one rank.</summary>
internal sealed class TermSearch(Grid grid, Budget budget)
{
    // Up to this rank trials are cheap, and every first model is refined.
    private const int LowRank = 3;

    // Above this rank, a direct solve for whole polynomials costs much and seldom simulates well.
    private const int MiddleRank = 8;

    // How many residuals count as one: see Descent.
    private const double UsualCaution = 2;
    private const double GreatCaution = 60;
    private static readonly double[] DirectCautions = [1, 300];

    private int Steps =>
        grid.Rank <= 2 ? 25
        : grid.Rank <= 6 ? 12
        : 8;

    /// <summary>Solves directly for a few whole models, and refines the promising ones.</summary>
    /// <param name="lower">The best model of a lower rank.</param>
    public Candidate[] Start(Candidate? lower)
    {
        IEnumerable<Move>[] recipes =
        [
            [],
            lower?.Moves.Where(move => grid.Rank <= MiddleRank || move.Repeats) ?? [],
            [Move.LocalSprings, Move.LocalDampers],
            grid.Rank <= MiddleRank ? [Move.CubicStiffness, Move.CubicDamping] : [],
            grid.Rank <= LowRank ? [Move.JointStiffness, Move.JointDamping] : [],
            grid.Rank <= LowRank ? [Move.CubicStiffness, Move.Drag, Move.Friction] : [],
            grid.Rank <= 6 ? [Move.CubicStiffness, Move.QuadraticStiffness] : [],
        ];
        var starts = LinearModels(lower)
            .SelectMany(linear =>
                recipes
                    .Select(recipe => recipe.Where(move => move.Suits(linear.Frame)).ToArray())
                    .DistinctBy(recipe => string.Join(',', recipe.Select(move => move.Name).Order()))
                    .Select(recipe => (Linear: linear, Recipe: recipe))
            );
        var solved = budget
            .Map([.. starts], start => (start.Recipe, Misfit: Direct(start.Linear, start.Recipe)))
            .OrderBy(start => start.Misfit.Relative)
            .ToArray();

        var promising = solved.Where(
            (start, place) =>
                grid.Rank <= LowRank
                || ((place < 3 || start.Recipe.Length == 0) && start.Misfit.Relative <= 3 * solved[0].Misfit.Relative)
                || place == 0
        );
        return budget.Try([.. promising], start =>
            Finished(Refiner.ForSearch(UsualCaution, Steps).From(start.Misfit), start.Recipe, UsualCaution)
        );
    }

    /// <summary>Adds more of what the model has, then the best move of each group, until nothing helps or a goal is met.</summary>
    public Candidate Grow(Candidate best, double goal)
    {
        Dictionary<Move, Candidate> triedOn = [];

        // A move that failed gets another chance once the model is much better, since its effect may have been hidden.
        bool IsOpen(Move move) =>
            move.Suits(best.Ansatz.Frame)
            && (!best.Moves.Contains(move) || (move.Repeats && best.Rank > 1))
            && (
                !triedOn.TryGetValue(move, out var earlier)
                || best.Removable < 0.75 * earlier.Removable
                || (best.IsLost && best != earlier)
            );

        for (Candidate? before = null; best != before;)
        {
            before = best;
            foreach (var group in Move.Groups.Prepend([.. best.Moves.Distinct()]))
            {
                if (best.Removable < Math.Max(goal, budget.Goal / 2) || budget.Left <= 0)
                    return best;
                var moves = group.Where(IsOpen).ToArray();
                foreach (var move in moves)
                    triedOn[move] = best;
                best = Best([best, .. budget.Try(moves, move => Adding(best, move, budget.Left / moves.Length))]);
            }
        }
        return best;
    }

    /// <summary>Drops moves that do not earn their place, then tries stronger regularisation.</summary>
    public Candidate Simplify(Candidate best)
    {
        for (var k = best.Moves.Count - 1; k >= 0 && budget.Left > best.Seconds; k--)
            best = Best([best, .. budget.Try([k], move => Without(best, move))]);
        return best.Moves.Count > 0 && budget.Left > best.Seconds
            ? Best([best, .. budget.Try([GreatCaution], caution => Continued(best, best.Ansatz, best.Moves, caution))])
            : best;
    }

    public static Candidate Best(IEnumerable<Candidate> candidates) =>
        candidates.OrderBy(candidate => candidate.Ansatz.Count).Aggregate((best, next) => next.Beats(best) ? next : best);

    /// <summary>LOpInf, and the same with a learned mass matrix. Either is left out if it fits the accelerations far worse.</summary>
    private IEnumerable<Ansatz> LinearModels(Candidate? lower)
    {
        var equalWillDo =
            grid.Rank == 1 || (grid.Rank > MiddleRank && lower is { Ansatz.Frame.EqualMasses: true, IsLost: false });
        Func<Grid, Frame>[] frames = equalWillDo ? [Frame.OfEqualMasses] : [Frame.OfEqualMasses, Frame.OfAnyMasses];
        var linear = budget.Map(frames, frame => new EquationMisfit(EquationMisfit.Solve(Ansatz.Linear(frame(grid)), 1)));
        var gain = linear[0].Relative / linear[^1].Relative;
        return linear
            .Where(misfit => misfit.Ansatz.Frame.EqualMasses ? !(gain > 4) : gain > (grid.Rank <= LowRank ? 1.01 : 1.1))
            .Select(misfit => misfit.Ansatz);
    }

    /// <summary>Too little regularisation can blow up, so it is raised until the model simulates better than the linear one.</summary>
    private TrajectoryMisfit Direct(Ansatz linear, Move[] recipe)
    {
        var (refiner, ansatz) = (Refiner.ForSearch(UsualCaution, Steps), recipe.Aggregate(linear, Adding));
        var plain = refiner.Briefly(ansatz);
        return DirectCautions
            .Where(_ => recipe.Length > 0)
            .Select(caution => refiner.Briefly(EquationMisfit.Solve(ansatz, caution)))
            .FirstOrDefault(solved => solved.Relative < plain.Relative, plain);
    }

    private Ansatz Adding(Ansatz ansatz, Move move) =>
        ansatz.Adding(move.Make(new EquationMisfit(ansatz), new Random(grid.Data.Problem.Options.Seed)));

    /// <summary>Null if the trial would cost more than is allowed.</summary>
    private Candidate? Adding(Candidate before, Move move, double allowed)
    {
        var ansatz = Adding(before.Ansatz, move);
        var growth = (ansatz.Count + 100.0) / (before.Ansatz.Count + 100.0);
        return before.Seconds * Math.Pow(growth, 1.5) / 2 > allowed
            ? null
            : Continued(before, ansatz, [.. before.Moves, move], before.Caution);
    }

    private Candidate Without(Candidate before, int move)
    {
        var part = before.Ansatz.Parts.Count - before.Moves.Count + move;
        var ansatz = before.Ansatz with { Parts = [.. before.Ansatz.Parts.Where((_, k) => k != part)] };
        return Continued(before, ansatz, [.. before.Moves.Where((_, k) => k != move)], before.Caution);
    }

    private Candidate Continued(Candidate before, Ansatz ansatz, IReadOnlyList<Move> moves, double caution) =>
        Finished(Refiner.ForSearch(caution, Steps).From(before.Refined.Misfit, ansatz), moves, caution);

    private Candidate Finished(Refined refined, IReadOnlyList<Move> moves, double caution)
    {
        var candidate = new Candidate(refined, moves, caution);
        return candidate.IsLost
            ? candidate with
            {
                ShortError = double.Hypot(
                    Refiner.ForSearch(caution, Steps).Briefly(refined.Ansatz).Relative,
                    grid.Data.Floor(grid.Rank)
                ),
            }
            : candidate;
    }
}

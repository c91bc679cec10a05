namespace LOpInf.Learning;

/// <summary>A model that has been fitted to trajectories, and how it simulates the whole of the data.</summary>
internal sealed record Refined(TrajectoryMisfit Misfit, Score Score)
{
    public Ansatz Ansatz => Misfit.Ansatz;
}

/// <summary>Fits a model to ever longer trajectories, and keeps the iterate that simulates the data best.</summary>
/// <param name="Fitted">How many samples of a record are fitted. The others only judge.</param>
internal sealed record Refiner(Func<Track, int> Nodes, Func<Projection, int> Fitted, double Caution, int MostSteps)
{
    private const int Growth = 3;
    private const int FewUnknowns = 40;
    private const int Patience = 3;

    // Up to this misfit, trajectories are still in phase with the data, and Gauss-Newton steps can be trusted.
    private const double InPhase = 0.2;
    private const double Lost = 0.6;

    public double Fineness { get; init; } = 1;

    public static Refiner ForSearch(double caution, int mostSteps) =>
        new(track => track.Search, record => record.Search, caution, mostSteps);

    /// <summary>Shots of one period from the states that the data suggests.</summary>
    public TrajectoryMisfit Briefly(Ansatz ansatz)
    {
        var misfit = TrajectoryMisfit.FromData(ShootingOf(ansatz, ansatz.Frame.Grid.NodesPerPeriod), ansatz);
        return double.IsFinite(misfit.Squares) || Fineness > 2 ? misfit : (this with { Fineness = 2 * Fineness }).Briefly(ansatz);
    }

    public Refined From(TrajectoryMisfit brief) => (this with { Fineness = brief.Shooting.Fineness }).Refine(brief);

    /// <summary>Starts where an earlier model in the same frame ended, or with shorter shots if this one cannot follow.</summary>
    public Refined From(TrajectoryMisfit earlier, Ansatz ansatz)
    {
        var self = this with { Fineness = Math.Max(Fineness, earlier.Shooting.Fineness) };
        var misfit = earlier.Continued(
            self.ShootingOf(ansatz, earlier.Shooting.IsWhole ? int.MaxValue : earlier.Shooting.Horizon),
            ansatz
        );
        while (!(misfit.Relative < InPhase) && misfit.Shooting.Horizon > ansatz.Frame.Grid.NodesPerPeriod)
        {
            var horizon = Math.Max(misfit.Shooting.Horizon / Growth, ansatz.Frame.Grid.NodesPerPeriod);
            misfit =
                earlier.Relative < InPhase
                    ? earlier.Continued(self.ShootingOf(ansatz, horizon), ansatz)
                    : TrajectoryMisfit.FromData(self.ShootingOf(ansatz, horizon), ansatz);
        }
        return self.Refine(misfit);
    }

    private Shooting ShootingOf(Ansatz ansatz, int horizon) => new(ansatz, Nodes, horizon, Fineness);

    private Refined Refine(TrajectoryMisfit misfit)
    {
        while (!misfit.Shooting.IsWhole)
        {
            misfit = Iterates(misfit, Math.Min(MostSteps, 6), 0.1).Last();
            var longer = Longest(misfit, Math.Min(InPhase, Growth * misfit.Relative)) ?? Longer(misfit, misfit.Shooting.Horizon);
            if (misfit.Relative > Lost || !double.IsFinite(longer.Squares))
                return Scored(misfit);
            misfit = longer;
        }

        // Many unknowns can overfit, so there the data that is held out says when to stop.
        var iterates = Iterates(misfit, MostSteps, 0.003);
        if (misfit.Ansatz.Count <= FewUnknowns)
            return Scored(iterates.Last());
        var (best, stale) = (default(Refined), 0);
        foreach (var next in iterates.Select(Scored))
        {
            (best, stale) = best is null || next.Score.Both.Total < best.Score.Both.Total ? (next, 0) : (best, stale + 1);
            if (stale == Patience)
                break;
        }
        return best!;
    }

    /// <summary>The start, and the result of each step until one gains too little.</summary>
    private IEnumerable<TrajectoryMisfit> Iterates(TrajectoryMisfit misfit, int mostSteps, double leastGain)
    {
        var descent = new Descent<TrajectoryMisfit>(misfit, Caution);
        yield return misfit;
        for (var step = 0; step < mostSteps && descent.Step() is > 0 and var gain; step++)
        {
            yield return descent.Current;

            // The shape of a new ridge can move only once it pulls, which is from the second step on.
            if (gain < leastGain && (step > 0 || misfit.Ansatz.Parts.All(part => part.IsLinear)))
                break;
        }
    }

    private Refined Scored(TrajectoryMisfit misfit) => new(misfit, Score.Of(misfit, Fitted));

    private TrajectoryMisfit Longer(TrajectoryMisfit misfit, int horizon) =>
        misfit.Continued(ShootingOf(misfit.Ansatz, Growth * horizon), misfit.Ansatz);

    /// <summary>The longest shots that stay within a misfit, or null if no longer ones do.</summary>
    private TrajectoryMisfit? Longest(TrajectoryMisfit misfit, double limit)
    {
        TrajectoryMisfit? longest = null;
        for (var last = misfit; !last.Shooting.IsWhole && (last = Longer(misfit, last.Shooting.Horizon)).Relative < limit;)
            longest = last;
        return longest;
    }
}

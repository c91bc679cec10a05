using System.Diagnostics.CodeAnalysis;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>A model that has been fitted to trajectories, and how it simulates the whole of the data.</summary>
internal sealed record Refined(TrajectoryMisfit Misfit, SimulationScore Score)
{
    public Ansatz Ansatz => Misfit.Ansatz;
}

/// <summary>
/// Fits a model by multiple shooting with ever longer shots, and keeps the iterate that simulates the data best.
/// </summary>
internal sealed record Refiner(Grid Grid, Scorer Scorer, Backend Backend, EstimationSettings Settings)
{
    public required FitRange Range { get; init; }

    /// <summary>The strength of the regularisation: see <see cref="LevenbergMarquardt{T}"/>.</summary>
    public required double ResidualCorrelation { get; init; }

    /// <summary>Levenberg-Marquardt steps at one length of the shots.</summary>
    public required int MaxSteps { get; init; }

    /// <summary>Multiplies the number of time steps.</summary>
    public double StepRefinement { get; init; } = 1;

    /// <summary>
    /// The misfit of the best rival over whole records. Short shots are easier to follow, so a model that misses those by far
    /// more cannot win, and is given up.
    /// </summary>
    public double MisfitToBeat { get; init; } = double.PositiveInfinity;

    /// <summary>Whether the terms may be new. The shape of a new ridge can move only once it exerts a force.</summary>
    private bool MayHaveNewTerms { get; init; } = true;

    private RefinementSettings Limits => Settings.Refinement;

    /// <summary>Shots of one period from the states that the data suggests. Nothing is fitted.</summary>
    public TrajectoryMisfit OnePeriodMisfit(Ansatz ansatz, WorkCounter work)
    {
        var misfit = TrajectoryMisfit.FromData(ShootingOf(ansatz, Grid.ShortestShot(ansatz.Rank)), ansatz, work);
        if (double.IsFinite(misfit.Squares) || 2 * StepRefinement > Limits.MaxStepRefinement)
            return misfit;
        var finer = this with { StepRefinement = 2 * StepRefinement };
        return finer.OnePeriodMisfit(ansatz, work);
    }

    /// <summary>The same for identified modes, whose states are not estimated but fitted, from where a fit passes.</summary>
    public TrajectoryMisfit OnePeriodMisfit(TrajectoryMisfit fitted, WorkCounter work)
    {
        var shooting = AsFineAs(fitted).ShootingOf(fitted.Ansatz, Grid.ShortestShot(fitted.Ansatz.Rank));
        return FitRoughly(fitted.Continued(shooting, fitted.Ansatz, work), work);
    }

    /// <summary>Starts with the given shots, or with shorter ones if the model cannot follow those.</summary>
    public Refined Refine(TrajectoryMisfit start, WorkCounter work)
    {
        var refiner = AsFineAs(start);
        var followed = start.Ansatz.Frame.Projection is null ? start : refiner.InPhase(start, null, work);
        return refiner.FitEverLongerShots(followed, work);
    }

    /// <summary>Starts where an earlier model in the same frame ended, or with shorter shots if this one cannot follow.</summary>
    public Refined Refine(Ansatz ansatz, TrajectoryMisfit earlier, WorkCounter work)
    {
        var refiner = AsFineAs(earlier);
        return refiner.FitEverLongerShots(refiner.WarmStart(ansatz, earlier, work), work);
    }

    /// <summary>A few steps on the shots as they are.</summary>
    public TrajectoryMisfit FitRoughly(TrajectoryMisfit misfit, WorkCounter work) =>
        Iterates(misfit, Math.Min(MaxSteps, Limits.MaxIntermediateSteps), Limits.MinIntermediateGain, work).Last();

    /// <summary>All steps on the shots as they are.</summary>
    public TrajectoryMisfit Fit(TrajectoryMisfit misfit, WorkCounter work) =>
        Iterates(misfit, MaxSteps, Limits.MinFinalGain, work).Last();

    /// <param name="horizon">The most nodes in one shot.</param>
    public Shooting ShootingOf(Ansatz ansatz, int horizon) =>
        new(Grid, ansatz, Range, horizon, StepRefinement, Backend, Settings.Shooting);

    private Refiner AsFineAs(TrajectoryMisfit misfit) =>
        this with
        {
            StepRefinement = Math.Max(StepRefinement, misfit.Shooting.StepRefinement),
        };

    private bool IsInPhase(TrajectoryMisfit misfit) => misfit.Relative < Limits.InPhaseMisfit;

    private TrajectoryMisfit WarmStart(Ansatz ansatz, TrajectoryMisfit earlier, WorkCounter work)
    {
        var horizon = earlier.Shooting.IsWhole ? int.MaxValue : earlier.Shooting.Horizon;
        return InPhase(earlier.Continued(ShootingOf(ansatz, horizon), ansatz, work), earlier, work);
    }

    /// <summary>Shortens the shots until the model follows them, as far as their starting states stay determined.</summary>
    /// <param name="earlier">A fit whose trajectories give those states, if it is in phase. Otherwise the data does.</param>
    private TrajectoryMisfit InPhase(TrajectoryMisfit misfit, TrajectoryMisfit? earlier, WorkCounter work)
    {
        var ansatz = misfit.Ansatz;
        var shortest = Grid.ShortestShot(ansatz.Rank, ansatz.Frame.Projection is null ? 1 : Limits.MinProjectedPeriods);
        while (!IsInPhase(misfit) && misfit.Shooting.Horizon > shortest)
        {
            var shorter = ShootingOf(ansatz, Math.Max(misfit.Shooting.Horizon / Limits.Growth, shortest));
            misfit = earlier is not null && IsInPhase(earlier)
                ? earlier.Continued(shorter, ansatz, work)
                : TrajectoryMisfit.FromData(shorter, ansatz, work);
        }
        return misfit;
    }

    private Refined FitEverLongerShots(TrajectoryMisfit misfit, WorkCounter work)
    {
        // What to fall back on. In free motion that must have been close, or the model is at fault and not the motion.
        TrajectoryMisfit? shorter = null;
        var refiner = this;
        while (!misfit.Shooting.IsWhole)
        {
            misfit = refiner.FitRoughly(misfit, work);
            refiner = this with { MayHaveNewTerms = false };
            if (HasLostTheMotion(misfit, shorter))
                return Scored(Fit(shorter, work), work);
            if (misfit.Relative > Limits.HopelessRatio * MisfitToBeat)
                return Scored(misfit, work);
            var longer =
                LongestInPhase(misfit, work) ?? Lengthened(misfit, misfit.Shooting.Horizon, double.PositiveInfinity, work);
            if (misfit.Relative > Limits.OutOfPhaseMisfit || !double.IsFinite(longer.Squares))
                return Scored(misfit, work);

            if (Grid.Inputs > 0 || misfit.Relative < Limits.CloseMisfit)
                shorter = misfit;
            misfit = longer;
        }

        var iterates = refiner.Iterates(misfit, MaxSteps, Limits.MinFinalGain, work);
        var whole = misfit.Ansatz.Unknowns <= Limits.MaxUnknownsWithoutEarlyStopping
            ? Scored(iterates.Last(), work)
            : StopEarly(iterates.Select(iterate => Scored(iterate, work)));
        return HasLostTheMotion(whole.Misfit, shorter) ? Scored(Fit(shorter, work), work) : whole;
    }

    /// <summary>
    /// Strong forcing or chaos can make a motion so sensitive that not even the true model follows long shots. Fitting those
    /// would only spoil the values that shorter ones gave.
    /// </summary>
    private bool HasLostTheMotion(TrajectoryMisfit fitted, [NotNullWhen(true)] TrajectoryMisfit? shorter) =>
        shorter is not null
        && fitted.Ansatz.HasNonlinearForces
        && !IsInPhase(fitted)
        && fitted.Relative > Limits.Growth * shorter.Relative;

    /// <summary>The iterate with the best score, in which the samples that are held out count too.</summary>
    private Refined StopEarly(IEnumerable<Refined> iterates)
    {
        Refined? best = null;
        var stepsSinceBest = 0;
        foreach (var next in iterates)
        {
            if (best is null || next.Score.Overall.Total < best.Score.Overall.Total)
            {
                best = next;
                stepsSinceBest = 0;
            }
            else if (++stepsSinceBest == Limits.Patience)
            {
                break;
            }
        }
        return best!;
    }

    /// <summary>The start, and the result of each step until one gains too little, or the next would.</summary>
    private IEnumerable<TrajectoryMisfit> Iterates(TrajectoryMisfit start, int maxSteps, double minGain, WorkCounter work)
    {
        var solver = new LevenbergMarquardt<TrajectoryMisfit>(start, ResidualCorrelation, Settings.Steps, work);
        var swampsPriors = start.ResidualCount > Limits.ResidualsThatSwampPriors * start.Ansatz.Unknowns;
        yield return start;
        for (var step = 0; step < maxSteps; step++)
        {
            var gain = solver.Step();
            if (gain is not > 0)
                yield break;
            yield return solver.Current;

            var hasMovedAll = step > 0 || start.Parameters.IsLinear;
            if (gain < minGain && hasMovedAll)
                yield break;
            if (swampsPriors && solver.Unforeseen < minGain && (hasMovedAll || !MayHaveNewTerms))
                yield break;
        }
    }

    private Refined Scored(TrajectoryMisfit misfit, WorkCounter work) =>
        new(misfit, Scorer.Score(misfit.Ansatz, misfit.InitialStateOf, misfit.Shooting.Stepping, Range, work, misfit.OpeningOf));

    private TrajectoryMisfit Lengthened(TrajectoryMisfit misfit, int horizon, double maxRelative, WorkCounter work) =>
        misfit.Continued(ShootingOf(misfit.Ansatz, Limits.Growth * horizon), misfit.Ansatz, work, maxRelative);

    /// <summary>
    /// The longest shots whose misfit grows no more than one lengthening would explain. Null if no longer ones do.
    /// </summary>
    private TrajectoryMisfit? LongestInPhase(TrajectoryMisfit misfit, WorkCounter work)
    {
        var limit = Math.Min(Limits.InPhaseMisfit, Limits.Growth * misfit.Relative);
        TrajectoryMisfit? longest = null;
        for (var shooting = misfit.Shooting; !shooting.IsWhole; shooting = longest.Shooting)
        {
            var longer = Lengthened(misfit, shooting.Horizon, limit, work);
            if (!(longer.Relative < limit))
                break;
            longest = longer;
        }
        return longest;
    }
}

namespace LOpInf.Learning;

/// <summary>A linear model that nonlinear terms may be added to.</summary>
/// <param name="Ansatz">As it follows short shots.</param>
/// <param name="Misfit">Of those, relative to the motion and without noise.</param>
/// <param name="Whole">The linear model of the same poles, fitted to whole records.</param>
/// <param name="HasClusters">Whether some of its modes are so alike that they may be one nonlinear mode.</param>
internal sealed record LinearStart(Ansatz Ansatz, double Misfit, Candidate Whole, bool HasClusters);

/// <summary>Fits linear models of identified modes, and remembers the best starts of each rank.</summary>
/// <param name="fitterAt">For a rank.</param>
/// <param name="noise">Relative to the motion.</param>
internal sealed class LinearRanks(
    ModeLibrary library,
    Func<int, CandidateFitter> fitterAt,
    ModelComparison comparison,
    TrialRunner runner,
    double noise,
    SubspaceSettings settings
)
{
    // Merging a cluster raises the misfit of short shots by less than this factor, so a start within it has those modes.
    private const double MaxMisfitOfMerged = 2;

    // Lags that lower that misfit by less than this factor are small enough to be fitted after the terms.
    private const double MaxMisfitWithoutLags = 1.5;

    // Clusters always follow short shots better, so they must not push out the set that has none.
    private readonly SortedDictionary<(bool HasClusters, int Rank), LinearStart> starts = [];

    /// <summary>Those without clusters first, and each kind by rising rank.</summary>
    public IEnumerable<LinearStart> Starts => starts.Values;

    /// <summary>
    /// The best model from some guesses of one rank. It has fewer modes where the fit shows some to be spurious.
    /// </summary>
    /// <param name="keepsRank">Keeps all modes, since the user asked for so many.</param>
    public Candidate Fit(ModalGuess[] guesses, bool keepsRank)
    {
        Candidate Checked(LinearStart start)
        {
            if (!keepsRank && DistinctModesOf(start.Whole) is var distinct && distinct.Poles.Length < start.Whole.Rank)
                return Known(distinct.Poles) ?? Fit([distinct], keepsRank);

            var key = (start.HasClusters, start.Whole.Rank);
            if (!(starts.GetValueOrDefault(key)?.Misfit < start.Misfit))
                starts[key] = start;
            return start.Whole;
        }

        return comparison.Best([.. StartsFrom(guesses).Select(Checked)]);
    }

    /// <summary>Adds the starts that result where the clusters of the others are merged, unless that rank has them.</summary>
    public void AddMergedStarts()
    {
        foreach (var start in Starts.Where(start => start.HasClusters).ToArray())
        {
            var guess = library.GuessFrom(start.Ansatz);
            var merged = PoleSets.Merged(guess.Poles, settings);
            if (!(starts.GetValueOrDefault((false, merged.Length))?.Misfit < MaxMisfitOfMerged * start.Misfit))
                Fit([guess with { Poles = merged }], keepsRank: false);
        }
    }

    /// <summary>
    /// Starts that each lack one of a model's weak modes, the weakest first. They are fitted as they are asked for.
    /// </summary>
    /// <param name="maxShare">Of the motion.</param>
    public IEnumerable<LinearStart> WithoutWeakModes(Candidate candidate, double maxShare)
    {
        var all = library.GuessFrom(candidate.Ansatz);
        LinearStart Without(int dropped) =>
            StartsFrom([all with { Poles = [.. all.Poles.Where((_, mode) => mode != dropped)] }])[0];

        var weak = SharesOf(candidate).Index().Where(mode => candidate.Rank > 1 && mode.Item < maxShare);
        return weak.OrderBy(mode => mode.Item).Select(mode => Without(mode.Index));
    }

    /// <summary>
    /// A start without the modes that a model with terms has no use for, as where one stood for a harmonic. Null if it has none.
    /// </summary>
    /// <param name="minShare">Of the motion.</param>
    public LinearStart? WithoutSpuriousModes(Candidate candidate, double minShare)
    {
        var shares = SharesOf(candidate);
        var least = Math.Min(shares.Max(), minShare);
        var all = library.GuessFrom(candidate.Ansatz);
        Pole[] moving = [.. all.Poles.Where((_, mode) => shares[mode] >= least)];
        var kept = PoleSets.Distinct(moving, candidate.Misfit.Shooting.Grid.Step, settings);
        return kept.Length < candidate.Rank ? StartsFrom([all with { Poles = kept }])[0] : null;
    }

    /// <summary>
    /// A start's model with real shapes, unless its lags clearly help. Where a linear model misses much, they let the phase of a
    /// weak mode wander, and no term can then drive that mode rightly.
    /// </summary>
    public Ansatz ForTerms(LinearStart start)
    {
        if (!ModeLibrary.HasLags(start.Ansatz))
            return start.Ansatz;

        var refiner = fitterAt(start.Ansatz.Rank).Refiner;
        var guess = library.GuessFrom(start.Ansatz) with { HasLags = false };
        var real = runner.Run([guess], (one, work) => LinearModalFit.InShortShots(one, library, refiner, work))[0];
        return AboveNoise(real) <= MaxMisfitWithoutLags * start.Misfit ? real.Ansatz : start.Ansatz;
    }

    private double AboveNoise(TrajectoryMisfit misfit) =>
        Math.Sqrt(Math.Max(0, misfit.Relative * misfit.Relative - noise * noise));

    /// <summary>The part of the measured motion that each mode has.</summary>
    private double[] SharesOf(Candidate candidate) =>
        library.InFrameOf(candidate.Ansatz, candidate.Misfit.Motion()).Frame.RelativeShares;

    private ModalGuess DistinctModesOf(Candidate candidate)
    {
        var all = library.GuessFrom(candidate.Ansatz);
        return all with { Poles = PoleSets.Distinct(all.Poles, candidate.Misfit.Shooting.Grid.Step, settings) };
    }

    /// <summary>The model of these modes, if it has been fitted already.</summary>
    private Candidate? Known(Pole[] poles) =>
        Starts.FirstOrDefault(start => PoleSets.AreAlike(DistinctModesOf(start.Whole).Poles, poles, settings))?.Whole;

    private Candidate FitWhole(ModalGuess guess, Ansatz inShortShots, CandidateFitter fitter, WorkCounter work)
    {
        var isForced = fitter.Refiner.Grid.Records.All(record => record.Input is not null);

        // Whole shots start from the poles alone, which do not tell how the modes change with the parameters.
        var start = isForced && inShortShots.Parameters.TrendDegree == 0
            ? LinearModalFit.InWholeShots(guess, library, fitter.Refiner, work)
            : fitter.OnePeriodMisfit(inShortShots, work);
        return fitter.Fit(start, work);
    }

    private LinearStart[] StartsFrom(ModalGuess[] guesses)
    {
        var fitter = fitterAt(guesses[0].Poles.Length);
        var shortShots = runner.Run(guesses, (guess, work) => LinearModalFit.InShortShots(guess, library, fitter.Refiner, work));
        var wholes = runner.Try([.. guesses.Zip(shortShots)], (one, work) =>
            FitWhole(one.First, one.Second.Ansatz, fitter, work)
        );

        LinearStart Start(TrajectoryMisfit fitted, Candidate whole)
        {
            var hasClusters = PoleSets.Merged(library.GuessFrom(fitted.Ansatz).Poles, settings).Length < whole.Rank;
            return new LinearStart(fitted.Ansatz, AboveNoise(fitted), whole, hasClusters);
        }

        return [.. shortShots.Zip(wholes, Start)];
    }
}

namespace LOpInf.Learning;

/// <summary>The linear model of a rank that nonlinear terms are added to.</summary>
/// <param name="Ansatz">As it follows short shots.</param>
/// <param name="Misfit">Of those, relative to the motion and without noise.</param>
/// <param name="Whole">The linear model of the same poles, fitted to whole records.</param>
internal sealed record LinearStart(Ansatz Ansatz, double Misfit, Candidate Whole);

/// <summary>Fits linear models of identified modes, and remembers the best start of each rank.</summary>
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
    private readonly SortedDictionary<int, LinearStart> starts = [];

    /// <summary>By rank. A set of poles whose modes proved not to be distinct gives none.</summary>
    public IReadOnlyDictionary<int, LinearStart> Starts => starts;

    /// <summary>The best model from some guesses of one rank. It has fewer modes where the fit shows some to be spurious.</summary>
    /// <param name="distinct">From the modes of a fit to those that are worth keeping.</param>
    public Candidate Fit(ModalGuess[] guesses, Func<Pole[], Pole[]> distinct)
    {
        var fitter = fitterAt(guesses[0].Poles.Length);
        var shortShots = runner.Run(guesses, (guess, work) => LinearModalFit.InShortShots(guess, library, fitter.Refiner, work));
        var candidates = runner.Try([.. guesses.Zip(shortShots)], (one, work) => FitWhole(one.First, one.Second.Ansatz, fitter, work));

        Candidate Checked(Candidate candidate, TrajectoryMisfit inShortShots)
        {
            var fitted = library.GuessFrom(candidate.Ansatz);
            var kept = distinct(fitted.Poles);
            if (kept.Length < candidate.Rank)
                return Known(kept) ?? Fit([fitted with { Poles = kept }], distinct);
            Remember(inShortShots, candidate);
            return candidate;
        }

        return comparison.Best([.. candidates.Zip(shortShots, Checked)]);
    }

    /// <summary>Drops the weakest mode while the model does as well without it.</summary>
    public Candidate WithoutNeedlessModes(Candidate best)
    {
        while (best.Rank > 1)
        {
            var shares = library.InFrameOf(best.Ansatz, best.Misfit.Motion()).Frame.Shares;
            var weakest = Array.IndexOf(shares, shares.Min());
            var fitted = library.GuessFrom(best.Ansatz);
            var smaller = Fit([fitted with { Poles = [.. fitted.Poles.Where((_, mode) => mode != weakest)] }], poles => poles);
            if (!comparison.Prefers(smaller.Evaluation, best.Evaluation))
                break;
            best = smaller;
        }
        return best;
    }

    /// <summary>The model of these modes, if it has been fitted already.</summary>
    private Candidate? Known(Pole[] poles)
    {
        if (starts.GetValueOrDefault(poles.Length)?.Whole is not { } earlier)
            return null;
        Pole[] own = [.. library.GuessFrom(earlier.Ansatz).Poles.OrderBy(pole => pole.Omega)];
        return PoleSets.AreAlike(own, poles, settings) ? earlier : null;
    }

    private Candidate FitWhole(ModalGuess guess, Ansatz inShortShots, CandidateFitter fitter, WorkCounter work)
    {
        var isForced = fitter.Refiner.Grid.Records.All(record => record.Input is not null);
        var start = isForced
            ? LinearModalFit.InWholeShots(guess, library, fitter.Refiner, work)
            : fitter.OnePeriodMisfit(inShortShots, work);
        return fitter.Fit(start, work);
    }

    private void Remember(TrajectoryMisfit inShortShots, Candidate whole)
    {
        var misfit = Math.Sqrt(Math.Max(0, inShortShots.Relative * inShortShots.Relative - noise * noise));
        var rank = inShortShots.Ansatz.Rank;
        if (!(starts.GetValueOrDefault(rank)?.Misfit < misfit))
            starts[rank] = new LinearStart(inShortShots.Ansatz, misfit, whole);
    }
}

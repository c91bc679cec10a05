namespace LOpInf.Learning;

/// <summary>From poles to a linear model that follows the data.</summary>
internal static class LinearModalFit
{
    /// <summary>
    /// Fits short shots through all training nodes. Those follow nonlinear motion too, so their states tell what no sensor
    /// shows. The result is in the frame of that motion.
    /// </summary>
    public static TrajectoryMisfit InShortShots(ModalGuess guess, ModeLibrary library, Refiner refiner, WorkCounter work)
    {
        refiner = refiner with { Range = FitRange.Training };
        var start = Excited(guess, library, refiner, refiner.Grid.ShortestShot(guess.Poles.Length), work);
        return InOwnFrame(refiner.FitRoughly(start, work), library, work);
    }

    /// <summary>
    /// One shot through each record, with the poles as they are. A force keeps the phase, so it needs no shorter shots, whose
    /// many states would let close modes drift.
    /// </summary>
    public static TrajectoryMisfit InWholeShots(ModalGuess guess, ModeLibrary library, Refiner refiner, WorkCounter work) =>
        InOwnFrame(Excited(guess, library, refiner, int.MaxValue, work), library, work);

    private static TrajectoryMisfit InOwnFrame(TrajectoryMisfit misfit, ModeLibrary library, WorkCounter work) =>
        misfit.Continued(misfit.Shooting, library.InFrameOf(misfit.Ansatz, misfit.Motion()), work);

    /// <summary>
    /// At rest the motion is linear in B, D and the starting states, so one step solves for them. It does not depend on the
    /// rest, whose priors are centred for that step so that they stay as they are.
    /// </summary>
    private static TrajectoryMisfit Excited(ModalGuess guess, ModeLibrary library, Refiner refiner, int horizon, WorkCounter work)
    {
        var atRest = library.LinearModel(guess);
        var priors = atRest.Parameters.Priors;
        var centred = priors.Zip(atRest.Parameters.Values, (prior, value) => prior with { Mean = value, IsAdaptive = false });
        var held = atRest with { Parameters = atRest.Parameters.WithPriors([.. centred]) };
        var start = TrajectoryMisfit.FromData(refiner.ShootingOf(held, horizon), held, work);
        var solved = (refiner with { MaxSteps = 1 }).Fit(start, work);
        return solved.Continued(solved.Shooting, atRest with { Parameters = solved.Parameters.WithPriors(priors) }, work);
    }
}

using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>A model whose frame has the states of a grid.</summary>
/// <param name="Misfit">Where its last fit ended.</param>
internal sealed record GridModel(Ansatz Ansatz, TrajectoryMisfit Misfit)
{
    public Grid Grid => Misfit.Shooting.Grid;
}

/// <summary>
/// The last fit of identified modes. Their search takes long time steps, and may see only excerpts. This takes a few steps on
/// all training samples, at the accuracy of the delivered model.
/// </summary>
internal static class Polish
{
    // Shots may miss by this multiple of the search's misfit, and by this much more. Beyond that they have lost the phase.
    private const double MaxMisfitGrowth = 1.5;
    private const double MaxAddedMisfit = 0.1;

    /// <param name="searched">Where the search ended.</param>
    /// <param name="refiner">On the grid of the whole records.</param>
    public static GridModel Of(TrajectoryMisfit searched, Refiner refiner, WorkCounter work)
    {
        var followed = searched.Shooting.Grid == refiner.Grid ? searched : Throughout(searched, refiner, work);
        if (!double.IsFinite(followed.Squares))
            return Following(searched);

        // Strong forcing makes a motion so sensitive that a finer time step changes its course. Shorter shots stay with the data.
        var ansatz = Following(followed).Ansatz;
        var shortest = refiner.Grid.ShortestShot(ansatz.Rank);
        for (var horizon = searched.Shooting.Horizon; horizon >= shortest; horizon /= refiner.Settings.Refinement.Growth)
        {
            var start = followed.Continued(refiner.ShootingOf(ansatz, horizon), ansatz, work);
            if (start.Relative < MaxMisfitGrowth * searched.Relative + MaxAddedMisfit)
                return Following(refiner.Fit(start, work));
        }
        return Following(searched);
    }

    /// <summary>One shot through each record. One that was searched in excerpts starts at rest, which it soon forgets.</summary>
    private static TrajectoryMisfit Throughout(TrajectoryMisfit searched, Refiner refiner, WorkCounter work)
    {
        var size = 2 * searched.Ansatz.Rank;
        Matrix<double> StatesOf(GridRecord record)
        {
            var states = CreateMatrix.Dense<double>(size, record.Nodes);
            var known = Array.FindIndex(searched.Shooting.Grid.Records, other => ReferenceEquals(other.Samples, record.Samples));
            if (known >= 0)
                states.SetColumn(0, searched.InitialStateOf(known)[..size]);
            return states;
        }

        var ansatz = WithStates(searched.Ansatz, refiner.Grid.Records.Select(StatesOf));
        return TrajectoryMisfit.FromData(refiner.ShootingOf(ansatz, int.MaxValue), ansatz, work);
    }

    private static GridModel Following(TrajectoryMisfit misfit) =>
        new(WithStates(misfit.Ansatz, misfit.Motion().Select(motion => motion.States)), misfit);

    private static Ansatz WithStates(Ansatz ansatz, IEnumerable<Matrix<double>> states) =>
        ansatz with
        {
            Frame = ansatz.Frame with { States = [.. states] },
        };
}

using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>A model whose frame has the states of a grid.</summary>
internal sealed record GridModel(Ansatz Ansatz, Grid Grid);

/// <summary>
/// The last fit of identified modes. Their search takes long time steps, and may see only excerpts. This takes a few steps on
/// all training samples, at the accuracy of the delivered model.
/// </summary>
internal static class Polish
{
    /// <param name="searched">Where the search ended.</param>
    /// <param name="refiner">On the grid of the whole records.</param>
    public static GridModel Of(TrajectoryMisfit searched, Refiner refiner, WorkCounter work)
    {
        var throughout = searched.Shooting.IsWhole ? Throughout(searched, refiner, work) : null;
        var allowed = refiner.Settings.Refinement.InPhaseMisfit + searched.Relative;
        if (!(throughout?.Relative < allowed))
            return Following(searched);

        var ansatz = Following(throughout).Ansatz;
        var shooting = refiner.ShootingOf(ansatz, searched.Shooting.Horizon);
        return Following(refiner.Fit(TrajectoryMisfit.FromData(shooting, ansatz, work), work));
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
                states.SetColumn(0, searched.InitialStateOf(known));
            return states;
        }

        var ansatz = WithStates(searched.Ansatz, refiner.Grid.Records.Select(StatesOf));
        return TrajectoryMisfit.FromData(refiner.ShootingOf(ansatz, int.MaxValue), ansatz, work);
    }

    private static GridModel Following(TrajectoryMisfit misfit) =>
        new(WithStates(misfit.Ansatz, misfit.Motion().Select(motion => motion.States)), misfit.Shooting.Grid);

    private static Ansatz WithStates(Ansatz ansatz, IEnumerable<Matrix<double>> states) =>
        ansatz with
        {
            Frame = ansatz.Frame with { States = [.. states] },
        };
}

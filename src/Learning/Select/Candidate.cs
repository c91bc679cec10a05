namespace LOpInf.Learning;

/// <summary>All that the choice between two models rests on.</summary>
internal sealed record Evaluation(int Rank, int Unknowns, SimulationScore Score)
{
    /// <summary>Is measured only for a model that has lost the phase. Its score then says nothing, but this still does.</summary>
    public double OnePeriodError { get; init; }

    /// <summary>Over whole records, or over one period if the phase is lost even so, as it must be in chaos.</summary>
    public double LeastError => OnePeriodError > 0 ? Math.Min(OnePeriodError, Score.Error) : Score.Error;
}

/// <summary>A fitted model of the search.</summary>
/// <param name="Misfit">Where its fit ended, and where a further one can start.</param>
/// <param name="ResidualCorrelation">The strength of the regularisation that it was fitted with.</param>
internal sealed record Candidate(TrajectoryMisfit Misfit, Evaluation Evaluation, double ResidualCorrelation)
{
    public Ansatz Ansatz => Misfit.Ansatz;

    public TermOption[] Terms => Ansatz.Terms;

    public int Rank => Evaluation.Rank;

    public SimulationScore Score => Evaluation.Score;

    /// <summary>Of its last fit, in the seconds of a <see cref="WorkCounter"/>.</summary>
    public double Work { get; init; }
}

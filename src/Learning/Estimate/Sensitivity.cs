using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>The derivatives of a trajectory by all unknowns and by its starting state.</summary>
internal abstract class Sensitivity
{
    protected Sensitivity(Ansatz ansatz)
    {
        ResidualColumn = ansatz.Unknowns;
        Width = SmallProduct.Padded(StateColumn + ansatz.StateSize);
    }

    /// <summary>It follows the columns of the unknowns, and is left free for the caller's residuals.</summary>
    public int ResidualColumn { get; }

    /// <summary>The first of the columns of the starting position, velocity and memory.</summary>
    public int StateColumn => ResidualColumn + 1;

    /// <summary>All columns, with padding.</summary>
    public int Width { get; }

    /// <summary>Rank × width: of the position (order 0), the velocity or the acceleration at the last row reached.</summary>
    public abstract ReadOnlySpan<double> Of(int order);

    /// <summary>Moves on to the next row of a trajectory whose rows are single steps. Row zero starts afresh.</summary>
    public abstract void Advance(Trajectory run, ShotInputs inputs, int row, NewmarkStep step);

    /// <summary>Goes on along another trajectory, whose row zero is the row last reached.</summary>
    public virtual void Resume(Trajectory run, ShotInputs inputs, NewmarkStep step) => throw new NotSupportedException();
}

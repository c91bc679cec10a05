using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>The exact derivatives of the force by the position and by the velocity, along a trajectory.</summary>
internal sealed class ForceTangents(CompiledSystem system)
{
    // Enough rows to fill the lanes many times over, and few enough for their tangents to stay in the cache.
    private const int RowsPerBatch = 64;

    private readonly int rank = system.Layout.Size;
    private Tangents batch = new([], []);
    private int first;

    public bool AreConstant => system.Layout.IsLinear;

    /// <summary>Rank × rank, by rows, at the row last moved to.</summary>
    public ReadOnlySpan<double> Stiffness => batch.Stiffness.AsSpan(first, rank * rank);

    /// <inheritdoc cref="Stiffness"/>
    public ReadOnlySpan<double> Damping => batch.Damping.AsSpan(first, rank * rank);

    /// <summary>Rows must be visited in order, from zero.</summary>
    public void MoveTo(Trajectory run, int row)
    {
        first = row % RowsPerBatch * rank * rank;
        if (first > 0)
            return;
        var rows = (row * rank)..Math.Min((row + RowsPerBatch) * rank, run.Positions.Length);
        batch = Forces.TangentsOf(system, run.Positions[rows], run.Velocities[rows]);
    }
}

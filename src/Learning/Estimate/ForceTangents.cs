using System.Runtime.CompilerServices;
using LOpInf.Kernels;
using LOpInf.Mechanics;

namespace LOpInf.Learning;

/// <summary>
/// The derivatives of the force by the position and by the velocity along a trajectory, by forward differences.
/// </summary>
internal sealed class ForceTangents
{
    private const int RowsPerBatch = 256;

    // As a part of the recorded motion: near the square root of the rounding error.
    private const double RelativeNudge = 1e-7;

    private readonly CompiledSystem system;
    private readonly double[] nudges;
    private readonly int rank;

    // How many entries of the state, positions first, the force is nonlinear in.
    private readonly int nudged;
    private double[] forces = [];

    public ForceTangents(Dynamics dynamics, CompiledSystem system, Scaling position, Scaling velocity)
    {
        this.system = system;
        rank = dynamics.Size;
        Stiffness = Operators.flat(Operators.toMatrix(dynamics.Stiffness));
        Damping = Operators.flat(Operators.toMatrix(dynamics.Damping));
        nudged =
            system.Layout.Dissipation.Count > 0 ? 2 * rank
            : system.Layout.IsLinear ? 0
            : rank;
        nudges = [.. position.Factors.Concat(velocity.Factors).Select(factor => RelativeNudge / factor)];
    }

    public bool AreConstant => nudged == 0;

    /// <summary>Rank × rank, by rows, at the row last moved to.</summary>
    public double[] Stiffness { get; }

    /// <inheritdoc cref="Stiffness"/>
    public double[] Damping { get; }

    /// <summary>Rows must be visited in order, from zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(Trajectory run, int row)
    {
        if (AreConstant)
            return;
        if (row % RowsPerBatch == 0)
            EvaluateNudged(run, row);
        var first = row % RowsPerBatch * (nudged + 1) * rank;
        var plain = first + nudged * rank;
        for (var j = 0; j < nudged; j++)
        {
            var tangent = j < rank ? Stiffness : Damping;
            var column = j % rank;
            for (var i = 0; i < rank; i++)
                tangent[i * rank + column] = (forces[first + j * rank + i] - forces[plain + i]) / nudges[j];
        }
    }

    /// <summary>The forces at the next rows, each with each entry nudged and then as it is, in one batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EvaluateNudged(Trajectory run, int first)
    {
        var rows = Math.Min(RowsPerBatch, run.Positions.Length / rank - first);
        var q = new double[rows * (nudged + 1) * rank];
        var v = new double[q.Length];
        for (int row = first, at = 0; row < first + rows; row++)
        {
            for (var j = 0; j <= nudged; j++, at += rank)
            {
                for (var i = 0; i < rank; i++)
                {
                    q[at + i] = run.Positions[row * rank + i];
                    v[at + i] = run.Velocities[row * rank + i];
                }
                if (j < nudged)
                    (j < rank ? q : v)[at + j % rank] += nudges[j];
            }
        }
        forces = Forces.Of(system, q, v);
    }
}

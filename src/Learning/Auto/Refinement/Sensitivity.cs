using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using LOpInf.Kernels;
using LOpInf.Mechanics;

namespace LOpInf.Learning;

/// <summary>
/// The derivatives of a trajectory by all unknowns and by its starting state. They obey the same Newmark steps as the
/// motion does, with the tangents of the forces, so all of them together cost one matrix product a step.
/// </summary>
internal sealed class Sensitivity
{
    private const int RowsPerBatch = 256;

    private readonly Ansatz ansatz;
    private readonly CompiledSystem system;
    private readonly double[] mass,
        damping,
        stiffness,
        nudges;
    private readonly int rank,
        unknowns,
        nudged;

    // Position, velocity and the force's own derivative lie one after the other, so that one product takes all three.
    private readonly double[] stacked,
        accelerations,
        elimination,
        gains;
    private double[] forces = [];

    public Sensitivity(Ansatz ansatz, Dynamics dynamics, CompiledSystem system)
    {
        (this.ansatz, this.system, rank, unknowns) = (ansatz, system, dynamics.Size, ansatz.Count);
        Width = Product.Padded(unknowns + 1 + 2 * rank);
        double[] Entries(BandMatrix matrix) => Operators.flat(Operators.toMatrix(matrix));
        (mass, damping, stiffness) = (Entries(dynamics.Mass), Entries(dynamics.Damping), Entries(dynamics.Stiffness));
        nudged =
            system.Layout.Dissipation.Count > 0 ? 2 * rank
            : system.Layout.IsLinear ? 0
            : rank;
        nudges = [.. ansatz.Frame.Position.Scale.Concat(ansatz.Frame.Velocity.Scale).Select(scale => 1e-7 / scale)];
        (stacked, accelerations) = (new double[3 * rank * Width], new double[rank * Width]);
        (elimination, gains) = (new double[4 * rank * rank], new double[3 * rank * rank]);
    }

    /// <summary>Columns: the unknowns, one left free for the residual, the starting position and velocity, and padding.</summary>
    public int Width { get; }

    /// <summary>Rank × width: of the position (order 0), the velocity or the acceleration at the last row reached.</summary>
    public ReadOnlySpan<double> Of(int order) => order == 2 ? accelerations : stacked.AsSpan(order * rank * Width, rank * Width);

    /// <summary>Moves on to a row of a trajectory whose rows are single steps. Row zero starts afresh.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reach(Trajectory run, int row, NewmarkStep step)
    {
        var size = rank * Width;
        Span<double> q = stacked.AsSpan(0, size),
            v = stacked.AsSpan(size, size),
            force = stacked.AsSpan(2 * size, size);
        if (row == 0)
        {
            step = step with { Length = 0 };
            Array.Clear(stacked);
            for (var i = 0; i < 2 * rank; i++)
                stacked[i * Width + unknowns + 1 + i] = 1;
        }
        else
        {
            Product.Add(step.Length, v, q);
            Product.Add(step.Length * step.Length / 2 - step.PositionGain, accelerations, q);
            Product.Add(step.VelocityGain, accelerations, v);
            force.Clear();
        }

        var at = row * rank;
        ansatz.Derivative(
            new State(run.Positions.AsSpan(at, rank), run.Velocities.AsSpan(at, rank), run.Accelerations.AsSpan(at, rank)),
            force,
            Width
        );
        if (nudged > 0 && row % RowsPerBatch == 0)
            EvaluateNudged(run, row);
        if (nudged > 0 || row < 2)
            FindGains(row % RowsPerBatch, step);
        Product.Multiply(gains, stacked, accelerations, Width);
        Product.Add(step.PositionGain, accelerations, q);
        Product.Add(step.VelocityGain, accelerations, v);
    }

    /// <summary>The forces at the next rows, each as it is and with each coordinate nudged, in one batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EvaluateNudged(Trajectory run, int first)
    {
        var rows = Math.Min(RowsPerBatch, run.Positions.Length / rank - first);
        double[] q = new double[rows * (nudged + 1) * rank],
            v = new double[q.Length];
        for (int row = 0, at = 0; row < rows; row++)
            for (var j = 0; j <= nudged; j++, at += rank)
            {
                for (int i = 0, from = (first + row) * rank; i < rank; i++)
                    (q[at + i], v[at + i]) = (run.Positions[from + i], run.Velocities[from + i]);
                if (j < nudged)
                    (j < rank ? q : v)[at + j % rank] += nudges[j];
            }
        forces = Forces.Of(system, q, v);
    }

    /// <summary>gains = -S⁻¹ [K C I], with the tangents K and C and S = M + γh C + βh² K, by Gauss-Jordan elimination.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindGains(int rowInBatch, NewmarkStep step)
    {
        int n = rank,
            width = 4 * n,
            first = rowInBatch * (nudged + 1) * n,
            plain = first + nudged * n;
        for (var i = 0; i < n; i++)
            for (var j = 0; j < n; j++)
            {
                var k = j < nudged ? (forces[first + j * n + i] - forces[plain + i]) / nudges[j] : stiffness[i * n + j];
                var c = n + j < nudged ? (forces[first + (n + j) * n + i] - forces[plain + i]) / nudges[n + j] : damping[i * n + j];
                var at = i * width + j;
                elimination[at] = mass[i * n + j] + step.VelocityGain * c + step.PositionGain * k;
                (elimination[at + n], elimination[at + 2 * n], elimination[at + 3 * n]) = (k, c, i == j ? 1 : 0);
            }

        for (var p = 0; p < n; p++)
            for (var i = 0; i < n; i++)
                if (i != p)
                    Product.Add(
                        -elimination[i * width + p] / elimination[p * width + p],
                        elimination.AsSpan(p * width, width),
                        elimination.AsSpan(i * width, width)
                    );
        for (var i = 0; i < n; i++)
            TensorPrimitives.Multiply(
                elimination.AsSpan(i * width + n, 3 * n),
                -1 / elimination[i * width + i],
                gains.AsSpan(i * 3 * n, 3 * n)
            );
    }
}

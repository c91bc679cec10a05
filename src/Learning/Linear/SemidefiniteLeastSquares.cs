using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>
/// Minimises ‖target + Σ Sᵦ Xᵦ‖ over symmetric positive semidefinite Sᵦ, by Newton's method on a log-determinant
/// barrier. Newton's method is indifferent to scaling, so the units of the data do not matter.
/// </summary>
internal sealed class SemidefiniteLeastSquares
{
    // The barrier's weight falls to this part of the squared target of the weakest coordinate.
    private const double LastWeight = 1e-12;
    private const int MostSteps = 400;

    // Settles directions that the data leaves open, as where velocities are multiples of positions.
    private const double Ridge = 1e-13;

    private readonly int size;
    private readonly Matrix<double>[] states;
    private readonly Matrix<double> target;

    // The unknowns are the lower triangles, block after block.
    private readonly (int Row, int Column)[] entries;
    private readonly double[] hessian;
    private readonly double[] gradient;

    public SemidefiniteLeastSquares(Matrix<double>[] states, Matrix<double> target)
    {
        (this.states, this.target, size) = (states, target, target.RowCount);
        entries = [.. Enumerable.Range(0, size).SelectMany(i => Enumerable.Range(0, i + 1).Select(j => (i, j)))];
        gradient = [.. states.SelectMany(state => Pack(state.TransposeAndMultiply(target)))];
        hessian = new double[Count * Count];
        var identity = CreateMatrix.DenseIdentity<double>(size);
        for (var b = 0; b < states.Length; b++)
            for (var c = 0; c < states.Length; c++)
                AddForm(hessian, b, c, states[b].TransposeAndMultiply(states[c]), identity);
        for (var k = 0; k < Count; k++)
            hessian[k * Count + k] *= 1 + Ridge;
    }

    private int Count => gradient.Length;

    public Matrix<double>[] Solve()
    {
        var free = Dense.SolvePositive(hessian, [.. gradient.Select(g => -g)]);
        if (free is not null && LogDeterminant(free) > double.NegativeInfinity)
            return Unpack(free);

        double[] x =
        [
            .. states.SelectMany(state =>
                entries.Select(e => e.Row == e.Column ? target.FrobeniusNorm() / state.FrobeniusNorm() : 0)
            ),
        ];
        var weight = Math.Pow(target.FrobeniusNorm(), 2);
        var last = LastWeight * Math.Max(Math.Pow(target.RowNorms(2).Minimum(), 2), 1e-10 * weight);
        for (var step = 0; step < MostSteps && Improve(x, weight) is { } decrement; step++)
        {
            if (weight > last && decrement < 1)
                weight /= 10;
            else if (decrement < 1e-6)
                break;
        }
        return Unpack(x);
    }

    /// <summary>Takes a Newton step and returns its squared decrement, or null once rounding allows no progress.</summary>
    private double? Improve(double[] x, double weight)
    {
        var inverses = Unpack(x).Select(block => block.Cholesky().Solve(CreateMatrix.DenseIdentity<double>(size))).ToArray();
        var curvature = (double[])hessian.Clone();
        for (var b = 0; b < inverses.Length; b++)
            AddForm(curvature, b, b, weight * inverses[b], inverses[b]);
        var slope = Times(x);
        TensorPrimitives.Add(slope, gradient, slope);
        double[] descent = [.. inverses.SelectMany(Pack).Zip(slope, (barrier, data) => weight * barrier - data)];
        if (Dense.SolvePositive(curvature, descent) is not { } direction)
            return null;

        double gain = TensorPrimitives.Dot(descent, direction),
            barrierHere = LogDeterminant(x);
        double along = TensorPrimitives.Dot(slope, direction),
            bend = TensorPrimitives.Dot(Times(direction), direction);
        var trial = new double[Count];
        for (double part = 1; part > 1e-8; part /= 2)
        {
            TensorPrimitives.MultiplyAdd(direction, part, x, trial);
            var change = part * along + part * part * bend / 2 - weight * (LogDeterminant(trial) - barrierHere);
            if (!(change <= -0.1 * part * gain))
                continue;
            trial.CopyTo(x, 0);
            return gain / weight;
        }
        return null;
    }

    /// <summary>Adds the bilinear form tr(Sᵦ P S꜀ Q) to a matrix over the unknowns.</summary>
    private void AddForm(double[] form, int b, int c, Matrix<double> first, Matrix<double> second)
    {
        double[,] p = first.ToArray(),
            q = second.ToArray();
        for (var m = 0; m < entries.Length; m++)
        {
            var (i, j) = entries[m];
            var row = form.AsSpan((b * entries.Length + m) * Count + c * entries.Length, entries.Length);
            for (var n = 0; n < row.Length; n++)
            {
                var (k, l) = entries[n];
                var sum = p[j, k] * q[l, i] + p[j, l] * q[k, i] + p[i, k] * q[l, j] + p[i, l] * q[k, j];
                row[n] += sum * (i == j ? 0.5 : 1) * (k == l ? 0.5 : 1);
            }
        }
    }

    private double[] Times(double[] x) =>
        [.. Enumerable.Range(0, Count).Select(k => TensorPrimitives.Dot<double>(hessian.AsSpan(k * Count, Count), x))];

    /// <summary>The gradient of tr(S A) with respect to the unknowns of S.</summary>
    private IEnumerable<double> Pack(Matrix<double> a) =>
        entries.Select(e => e.Row == e.Column ? a[e.Row, e.Row] : a[e.Row, e.Column] + a[e.Column, e.Row]);

    private Matrix<double>[] Unpack(double[] x) =>
        [
            .. x.Chunk(entries.Length)
                .Select(block =>
                    CreateMatrix.Dense(size, size, (i, j) => block[Math.Max(i, j) * (Math.Max(i, j) + 1) / 2 + Math.Min(i, j)])
                ),
        ];

    /// <summary>Minus infinity where a block is not positive definite.</summary>
    private double LogDeterminant(double[] x)
    {
        try
        {
            return Unpack(x).Sum(block => block.Cholesky().DeterminantLn);
        }
        catch (ArgumentException)
        {
            return double.NegativeInfinity;
        }
    }
}

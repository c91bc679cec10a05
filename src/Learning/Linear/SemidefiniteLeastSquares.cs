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
    private const double FinalWeight = 1e-12;

    // A coordinate counts as at least this part of the squared target, so that one without any does not ask for zero.
    private const double MinCoordinateShare = 1e-10;

    // The weight is divided by this whenever the squared Newton decrement says that the iterate is near its minimum.
    private const double WeightReduction = 10;
    private const double NearDecrement = 1;

    // At the final weight, a squared decrement below this leaves nothing to gain.
    private const double FinalDecrement = 1e-6;

    // The weight falls by at most 22 powers of ten, and each takes a few steps.
    private const int MaxSteps = 400;

    // Armijo's rule: a step is halved until it gains this part of what its slope promises, or is lost in rounding.
    private const double SufficientDecrease = 0.1;
    private const double MinStepLength = 1e-8;

    // Settles directions that the data leaves open, as where velocities are multiples of positions.
    private const double Ridge = 1e-13;

    private readonly int size;
    private readonly Matrix<double>[] states;
    private readonly Matrix<double> target;

    // The unknowns are the lower triangles, block after block.
    private readonly (int Row, int Column)[] entries;

    // Of half the squared residual, at zero.
    private readonly MatrixView hessian;
    private readonly double[] gradient;

    public SemidefiniteLeastSquares(Matrix<double>[] states, Matrix<double> target)
    {
        this.states = states;
        this.target = target;
        size = target.RowCount;
        entries = [.. Enumerable.Range(0, size).SelectMany(i => Enumerable.Range(0, i + 1).Select(j => (i, j)))];
        gradient = [.. states.SelectMany(state => Pack(TimesTransposed(state, target)))];
        hessian = new MatrixView(Count, Count);
        for (var b = 0; b < states.Length; b++)
            for (var c = 0; c < states.Length; c++)
                AddForm(BlockOf(hessian, b, c), 1, TimesTransposed(states[b], states[c]), Identity);
        for (var k = 0; k < Count; k++)
            hessian[k, k] *= 1 + Ridge;
    }

    private int Count => gradient.Length;

    private MatrixView Identity => MatrixView.Of(CreateMatrix.DenseIdentity<double>(size));

    public Matrix<double>[] Solve()
    {
        var unconstrained = Cholesky.Of(hessian)?.Solve([.. gradient.Select(slope => -slope)]);
        var solution = unconstrained is not null && Factors(unconstrained) is not null ? unconstrained : FollowCentralPath();
        return [.. Unpack(solution).Select(block => block.ToMatrix())];
    }

    private static MatrixView TimesTransposed(Matrix<double> left, Matrix<double> right) =>
        MatrixView.Of(left).Times(MatrixView.Of(right).Transposed);

    private double[] FollowCentralPath()
    {
        // It starts from multiples of the identity, each of which alone would be as large as the target.
        var targetNorm = target.FrobeniusNorm();
        var multiples = states.Select(state => targetNorm / state.FrobeniusNorm());
        double[] x = [.. multiples.SelectMany(multiple => entries.Select(entry => entry.Row == entry.Column ? multiple : 0))];

        var weight = targetNorm * targetNorm;
        var weakest = Math.Pow(target.RowNorms(2).Minimum(), 2);
        var finalWeight = FinalWeight * Math.Max(weakest, MinCoordinateShare * weight);
        for (var step = 0; step < MaxSteps && NewtonStep(x, weight) is { } decrement; step++)
        {
            if (weight > finalWeight && decrement < NearDecrement)
                weight /= WeightReduction;
            else if (decrement < FinalDecrement)
                break;
        }
        return x;
    }

    /// <summary>Moves x, and returns the squared Newton decrement, or null once rounding allows no progress.</summary>
    private double? NewtonStep(double[] x, double weight)
    {
        if (Factors(x) is not { } factors)
            return null;
        MatrixView[] inverses = [.. factors.Select(factor => factor.Solve(Identity))];
        var curvature = hessian.Copy();
        for (var b = 0; b < inverses.Length; b++)
            AddForm(BlockOf(curvature, b, b), weight, inverses[b], inverses[b]);
        var slope = hessian.Times(x);
        TensorPrimitives.Add(slope, gradient, slope);
        double[] descent = [.. inverses.SelectMany(Pack).Zip(slope, (barrier, data) => weight * barrier - data)];
        if (Cholesky.Of(curvature)?.Solve(descent) is not { } direction)
            return null;

        var promised = TensorPrimitives.Dot(descent, direction);
        var slopeAlong = TensorPrimitives.Dot(slope, direction);
        var curvatureAlong = TensorPrimitives.Dot(hessian.Times(direction), direction);
        var barrierHere = LogDeterminant(x);
        var trial = new double[Count];
        for (var length = 1.0; length > MinStepLength; length /= 2)
        {
            TensorPrimitives.MultiplyAdd(direction, length, x, trial);
            var residualChange = length * slopeAlong + length * length * curvatureAlong / 2;
            var change = residualChange - weight * (LogDeterminant(trial) - barrierHere);
            if (change <= -SufficientDecrease * length * promised)
            {
                trial.CopyTo(x, 0);
                return promised / weight;
            }
        }
        return null;
    }

    /// <summary>The part of a matrix over the unknowns that couples Sᵦ with S꜀.</summary>
    private MatrixView BlockOf(MatrixView form, int b, int c) =>
        form.Block(b * entries.Length, entries.Length, c * entries.Length, entries.Length);

    /// <summary>Adds a multiple of the bilinear form tr(Sᵦ P S꜀ Q) to the block that couples them.</summary>
    private void AddForm(MatrixView block, double factor, MatrixView p, MatrixView q)
    {
        for (var m = 0; m < entries.Length; m++)
        {
            var (i, j) = entries[m];
            var row = block.Row(m);
            for (var n = 0; n < row.Length; n++)
            {
                // An unknown stands for an entry and its mirror image, which on the diagonal are the same.
                var (k, l) = entries[n];
                var sum = p[j, k] * q[l, i] + p[j, l] * q[k, i] + p[i, k] * q[l, j] + p[i, l] * q[k, j];
                row[n] += factor * sum * (i == j ? 0.5 : 1) * (k == l ? 0.5 : 1);
            }
        }
    }

    /// <summary>The gradient of tr(S A) with respect to the unknowns of S.</summary>
    private IEnumerable<double> Pack(MatrixView a) =>
        entries.Select(e => e.Row == e.Column ? a[e.Row, e.Row] : a[e.Row, e.Column] + a[e.Column, e.Row]);

    private IEnumerable<MatrixView> Unpack(double[] x)
    {
        foreach (var triangle in x.Chunk(entries.Length))
        {
            var block = new MatrixView(size, size);
            foreach (var (k, (i, j)) in entries.Index())
                block[i, j] = block[j, i] = triangle[k];
            yield return block;
        }
    }

    /// <summary>Null where a block is not positive definite.</summary>
    private Cholesky[]? Factors(double[] x)
    {
        Cholesky[] factors = [.. Unpack(x).Select(block => Cholesky.Of(block)).OfType<Cholesky>()];
        return factors.Length == states.Length ? factors : null;
    }

    private double LogDeterminant(double[] x) => Factors(x)?.Sum(factor => factor.LogDeterminant) ?? double.NegativeInfinity;
}

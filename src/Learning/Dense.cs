using System.Runtime.InteropServices;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;
using TorchSharp;
using static TorchSharp.torch;

namespace LOpInf.Learning;

/// <summary>The way into Torch, whose linear algebra is far faster than managed code on large matrices.</summary>
internal static class Dense
{
    private static readonly Scalar One = 1.ToScalar();

    [ThreadStatic]
    private static bool prepared;

    /// <summary>Frees the tensors made while it lives. Torch gets one thread, since its sums depend on the thread count.</summary>
    public static DisposeScope Scope()
    {
        if (!prepared)
            set_num_threads(1);
        prepared = true;
        return NewDisposeScope();
    }

    /// <summary>A copy of the values, the last index running fastest.</summary>
    public static Tensor Copy(ReadOnlySpan<double> values, params long[] shape)
    {
        var result = empty(shape, float64);
        if (!values.IsEmpty)
            values.CopyTo(result.Span());
        return result;
    }

    /// <summary>A number to compute with. Plain numbers and the operator + are banned: see BannedSymbols.txt.</summary>
    public static Tensor Number(double value) => Copy([value], 1);

    public static Tensor Plus(this Tensor left, Tensor right) => left.add(right, One);

    /// <summary>Replaces each diagonal entry d of a square, contiguous matrix with factor · d + shift.</summary>
    public static Tensor ShiftDiagonal(this Tensor matrix, double factor, double shift)
    {
        var entries = matrix.Span();
        for (int k = 0, stride = (int)matrix.shape[0] + 1; k < entries.Length; k += stride)
            entries[k] = factor * entries[k] + shift;
        return matrix;
    }

    /// <summary>The memory of a contiguous tensor.</summary>
    public static Span<double> Span(this Tensor tensor) => MemoryMarshal.Cast<byte, double>(tensor.bytes);

    /// <summary>A tensor with a row for each column of the matrix.</summary>
    public static Tensor Rows(Matrix<double> columns) => Copy(Operators.flat(columns), columns.ColumnCount, columns.RowCount);

    public static double[] Values(this Tensor tensor) => tensor.numel() == 0 ? [] : [.. tensor.detach().contiguous().Span()];

    /// <summary>A matrix with a column for each row of the tensor.</summary>
    public static Matrix<double> Columns(this Tensor rows) => Operators.columns((int)rows.shape[1], rows.Values());

    /// <summary>basis' · columns.</summary>
    public static Matrix<double> Project(Matrix<double> basis, Matrix<double> columns)
    {
        using var scope = Scope();
        return Rows(columns).mm(Rows(basis).t()).Columns();
    }

    /// <summary>rows' · rows. Torch has no symmetric product, so the lower blocks are multiplied and then mirrored.</summary>
    public static Tensor Gram(Tensor rows)
    {
        const int block = 128;
        var size = rows.shape[1];
        var gram = empty(size, size, float64);
        for (long first = 0; first < size; first += block)
        {
            var count = Math.Min(block, size - first);
            using var strip = rows.narrow(1, first, count).t().mm(rows.narrow(1, 0, first + count));
            gram.narrow(0, first, count).narrow(1, 0, first + count).copy_(strip);
            gram.narrow(1, first, count).narrow(0, 0, first + count).copy_(strip.t());
        }
        return gram;
    }

    /// <summary>Solves with a matrix given by its lower Cholesky factor.</summary>
    public static Tensor SolveFactored(Tensor factor, Tensor right) =>
        linalg.solve_triangular(factor.t(), linalg.solve_triangular(factor, right, upper: false), upper: true);

    /// <summary>Solves with a symmetric matrix scaled to a unit diagonal. Null where it is not positive definite.</summary>
    public static double[]? SolvePositive(double[] matrix, double[] right)
    {
        using var scope = Scope();
        var full = Copy(matrix, right.Length, right.Length);
        var scale = full.diagonal().rsqrt().unsqueeze(1);
        var (factor, info) = linalg.cholesky_ex(full * scale * scale.t());
        return info.item<int>() == 0 ? (SolveFactored(factor, Copy(right, right.Length, 1) * scale) * scale).Values() : null;
    }
}

using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;
using TorchSharp;
using static TorchSharp.torch;

namespace LOpInf.Learning;

/// <summary>The way into Torch, whose linear algebra is far faster than managed code on large matrices.</summary>
internal static class Dense
{
    [ThreadStatic]
    private static bool prepared;

    /// <summary>Frees the tensors made while it lives. Torch gets one thread, since its sums depend on the thread count.</summary>
    public static DisposeScope Scope()
    {
        if (!prepared) set_num_threads(1);
        prepared = true;
        return NewDisposeScope();
    }

    /// <summary>A copy of the values, the last index running fastest.</summary>
    public static Tensor Copy(ReadOnlySpan<double> values, params long[] shape)
    {
        var result = empty(shape, float64);
        if (!values.IsEmpty) values.CopyTo(System.Runtime.InteropServices.MemoryMarshal.Cast<byte, double>(result.bytes));
        return result;
    }

    /// <summary>A tensor with a row for each column of the matrix.</summary>
    public static Tensor Rows(Matrix<double> columns) => Copy(Operators.flat(columns), columns.ColumnCount, columns.RowCount);

    public static double[] Values(this Tensor tensor) =>
        tensor.numel() == 0 ? [] : System.Runtime.InteropServices.MemoryMarshal.Cast<byte, double>(tensor.detach().contiguous().bytes).ToArray();

    /// <summary>A matrix with a column for each row of the tensor.</summary>
    public static Matrix<double> Columns(this Tensor rows) => Operators.columns((int)rows.shape[1], rows.Values());

    /// <summary>Solves with a symmetric matrix scaled to a unit diagonal. Null where it is not positive definite.</summary>
    public static double[]? SolvePositive(double[] matrix, double[] right)
    {
        using var scope = Scope();
        var full = Copy(matrix, right.Length, right.Length);
        var scale = full.diagonal().rsqrt().unsqueeze(1);
        var (factor, info) = linalg.cholesky_ex(full * scale * scale.t());
        return info.item<int>() == 0 ? ((Copy(right, right.Length, 1) * scale).cholesky_solve(factor) * scale).Values() : null;
    }
}

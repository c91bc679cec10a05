using System.Runtime.InteropServices;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;
using TorchSharp;
using static TorchSharp.torch;

namespace LOpInf.Neural;

/// <summary>Passes numbers to Torch and back, always in float64.</summary>
internal static class Tensors
{
    private static readonly Scalar One = 1.ToScalar();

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

    /// <summary>The memory of a contiguous tensor.</summary>
    public static Span<double> Span(this Tensor tensor) => MemoryMarshal.Cast<byte, double>(tensor.bytes);

    /// <summary>A tensor with a row for each column of the matrix.</summary>
    public static Tensor Rows(Matrix<double> columns) => Copy(Operators.flat(columns), columns.ColumnCount, columns.RowCount);

    public static double[] Values(this Tensor tensor) => tensor.numel() == 0 ? [] : [.. tensor.detach().contiguous().Span()];

    /// <summary>A matrix with a column for each row of the tensor.</summary>
    public static Matrix<double> Columns(this Tensor rows) => Operators.columns((int)rows.shape[1], rows.Values());
}

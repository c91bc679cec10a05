using System.Numerics.Tensors;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>A symmetric positive definite matrix as UᵀU, with U upper triangular.</summary>
/// <remarks>Factoring and solving halve the rows recursively, which leaves nearly all the work to matrix products.</remarks>
internal sealed class Cholesky
{
    // With so few rows, packing them for a product costs more than it saves.
    private const int MaxUnblockedRows = 12;

    // Its entries below the diagonal mean nothing.
    private readonly MatrixView upper;

    private Cholesky(MatrixView upper) => this.upper = upper;

    /// <summary>The natural logarithm of the matrix's determinant.</summary>
    public double LogDeterminant => 2 * Enumerable.Range(0, Size).Sum(i => Math.Log(upper[i, i]));

    private int Size => upper.Rows;

    /// <summary>Factors matrix + shift · I, from its upper triangle. The matrix is left as it is.</summary>
    /// <returns>Null where that is not positive definite, or not finite.</returns>
    public static Cholesky? Of(MatrixView matrix, double shift = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(matrix.Columns, matrix.Rows);
        var upper = matrix.Copy();
        for (var i = 0; i < upper.Rows; i++)
            upper[i, i] += shift;
        return TryFactor(upper) ? new Cholesky(upper) : null;
    }

    /// <summary>The x with matrix · x = right.</summary>
    public double[] Solve(ReadOnlySpan<double> right)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Length, Size);
        var x = right.ToArray();
        for (var i = 0; i < Size; i++)
        {
            x[i] /= upper[i, i];
            Columns.AddMultiple(x.AsSpan(i + 1), -x[i], upper.Row(i)[(i + 1)..]);
        }
        for (var i = Size - 1; i >= 0; i--)
            x[i] = (x[i] - TensorPrimitives.Dot<double>(upper.Row(i)[(i + 1)..], x.AsSpan(i + 1))) / upper[i, i];
        return x;
    }

    /// <summary>The X with matrix · X = right, stored by rows.</summary>
    public MatrixView Solve(MatrixView right)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Rows, Size);
        var x = right.Copy();
        SubstituteForward(upper.Transposed, x);
        SubstituteBack(upper, x);
        return x;
    }

    /// <summary>U⁻¹ · right. Columns of white noise get the inverse of the matrix as their covariance.</summary>
    public MatrixView SolveUpper(MatrixView right)
    {
        var x = right.Copy();
        SubstituteBack(upper, x);
        return x;
    }

    /// <summary>Turns some rows, from the diagonal on, into those of U. The rows above have been eliminated from them.</summary>
    private static bool TryFactor(MatrixView rows)
    {
        if (rows.Rows > MaxUnblockedRows)
        {
            var half = rows.Rows / 2;
            if (!TryFactor(rows.RowRange(0, half)))
                return false;
            var above = rows.Block(0, half, half, rows.Columns - half);
            var rest = rows.Block(half, rows.Rows - half, half, rows.Columns - half);
            rest.AddUpperProduct(-1, above.ColumnRange(0, rest.Rows).Transposed, above);
            return TryFactor(rest);
        }

        for (var i = 0; i < rows.Rows; i++)
        {
            var row = rows.Row(i)[i..];
            for (var k = 0; k < i; k++)
                Columns.AddMultiple(row, -rows[k, i], rows.Row(k)[i..]);
            if (!(row[0] > 0 && double.IsFinite(row[0])))
                return false;
            TensorPrimitives.Divide(row, Math.Sqrt(row[0]), row);
        }
        return true;
    }

    /// <summary>Replaces x with lower⁻¹ · x.</summary>
    private static void SubstituteForward(MatrixView lower, MatrixView x)
    {
        if (x.Rows <= MaxUnblockedRows)
        {
            for (var i = 0; i < x.Rows; i++)
                SubstituteRow(lower, x, i, firstKnown: 0, endKnown: i);
            return;
        }

        var half = x.Rows / 2;
        var rest = x.Rows - half;
        SubstituteForward(lower.Block(0, half, 0, half), x.RowRange(0, half));
        x.RowRange(half, rest).AddProduct(-1, lower.Block(half, rest, 0, half), x.RowRange(0, half));
        SubstituteForward(lower.Block(half, rest, half, rest), x.RowRange(half, rest));
    }

    /// <summary>Replaces x with upper⁻¹ · x.</summary>
    private static void SubstituteBack(MatrixView upper, MatrixView x)
    {
        if (x.Rows <= MaxUnblockedRows)
        {
            for (var i = x.Rows - 1; i >= 0; i--)
                SubstituteRow(upper, x, i, firstKnown: i + 1, endKnown: x.Rows);
            return;
        }

        var half = x.Rows / 2;
        var rest = x.Rows - half;
        SubstituteBack(upper.Block(half, rest, half, rest), x.RowRange(half, rest));
        x.RowRange(0, half).AddProduct(-1, upper.Block(0, half, half, rest), x.RowRange(half, rest));
        SubstituteBack(upper.Block(0, half, 0, half), x.RowRange(0, half));
    }

    private static void SubstituteRow(MatrixView triangle, MatrixView x, int row, int firstKnown, int endKnown)
    {
        var unknown = x.Row(row);
        for (var k = firstKnown; k < endKnown; k++)
            Columns.AddMultiple(unknown, -triangle[row, k], x.Row(k));
        TensorPrimitives.Divide(unknown, triangle[row, row], unknown);
    }
}

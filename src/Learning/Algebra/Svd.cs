using System.Numerics.Tensors;

namespace LOpInf.Learning;

/// <summary>The left half of a thin singular value decomposition.</summary>
/// <param name="Values">The largest first.</param>
/// <param name="LeftVectors">A column for each value, stored by columns.</param>
internal sealed record Svd(double[] Values, MatrixView LeftVectors)
{
    /// <param name="matrix">Stored by rows. It is overwritten. The work grows with the cube of its rows.</param>
    public static unsafe Svd Of(MatrixView matrix)
    {
        // A wide matrix is Rᵀ Qᵀ, so the small Rᵀ has the same values and left vectors.
        var small = matrix.Columns > matrix.Rows ? new Householder(matrix.Transposed).R : matrix.Transposed.Copy();
        var scale = small.Normalise();

        var rows = matrix.Rows;
        var values = new double[small.Rows];
        var vectors = MatrixView.ByColumns(rows, rows);
        fixed (double* columns = &small[0, 0], singular = values, left = &vectors[0, 0])
            MatFlat.Factorization.Svd(rows, values.Length, columns, rows, singular, left, rows, null, 0);
        TensorPrimitives.Multiply(values, scale, values);
        return new Svd(values, vectors.ColumnRange(0, values.Length));
    }
}

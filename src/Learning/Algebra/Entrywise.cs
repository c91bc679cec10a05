using System.Numerics.Tensors;

namespace LOpInf.Learning;

/// <summary>Operations on every entry of a matrix that is stored by rows.</summary>
internal static class Entrywise
{
    public static void Clear(this MatrixView matrix)
    {
        for (var i = 0; i < matrix.Rows; i++)
            matrix.Row(i).Clear();
    }

    public static void Scale(this MatrixView matrix, double factor)
    {
        for (var i = 0; i < matrix.Rows; i++)
            TensorPrimitives.Multiply(matrix.Row(i), factor, matrix.Row(i));
    }

    public static void Add(this MatrixView matrix, MatrixView other)
    {
        for (var i = 0; i < matrix.Rows; i++)
            TensorPrimitives.Add(matrix.Row(i), other.Row(i), matrix.Row(i));
    }

    public static double SumOfSquares(this MatrixView matrix) =>
        Enumerable.Range(0, matrix.Rows).Sum(i => TensorPrimitives.SumOfSquares<double>(matrix.Row(i)));

    /// <summary>Brings the largest entry near one, so that squares neither overflow nor underflow.</summary>
    /// <returns>What the matrix was divided by: a power of two, which rounds nothing.</returns>
    public static double Normalise(this MatrixView matrix)
    {
        var largest = Enumerable.Range(0, matrix.Rows).Max(i => Math.Abs(TensorPrimitives.MaxMagnitude<double>(matrix.Row(i))));
        var scale = double.IsNormal(largest) ? Math.ScaleB(1, Math.ILogB(largest)) : 1;
        matrix.Scale(1 / scale);
        return scale;
    }
}

using LOpInf.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Formats;

/// <summary>Vectors and matrices as model files and exports hold them: under a name, row after row.</summary>
internal static class NamedArrays
{
    public static TermArray Of(string name, double[] vector) => TermArray.Vector(name, vector);

    public static TermArray Of(string name, Matrix<double> matrix) =>
        new(name, matrix.ToRowMajorArray(), matrix.RowCount, matrix.ColumnCount);
}

using System.Numerics.Tensors;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>Matrix products on one thread. A factor may be any block or transpose. A new result is stored by rows.</summary>
internal static class Products
{
    /// <summary>left · right.</summary>
    public static MatrixView Times(this MatrixView left, MatrixView right)
    {
        var product = new MatrixView(left.Rows, right.Columns);
        product.AddProduct(1, left, right);
        return product;
    }

    /// <summary>matrix · vector.</summary>
    public static double[] Times(this MatrixView matrix, ReadOnlySpan<double> vector)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(vector.Length, matrix.Columns);
        var product = new double[matrix.Rows];
        if (matrix.ColumnStride == 1)
        {
            for (var i = 0; i < matrix.Rows; i++)
                product[i] = TensorPrimitives.Dot(matrix.Row(i), vector);
        }
        else
        {
            for (var j = 0; j < matrix.Columns; j++)
                Columns.AddMultiple(product, vector[j], matrix.Transposed.Row(j));
        }
        return product;
    }

    /// <summary>matrixᵀ · matrix, in half the time of the plain product.</summary>
    public static MatrixView Gram(this MatrixView matrix)
    {
        var gram = new MatrixView(matrix.Columns, matrix.Columns);
        gram.AddUpperProduct(1, matrix.Transposed, matrix);
        gram.MirrorUpper();
        return gram;
    }

    /// <summary>Makes a square matrix symmetric, from its upper triangle.</summary>
    public static void MirrorUpper(this MatrixView matrix)
    {
        for (var i = 0; i < matrix.Rows; i++)
            for (var j = 0; j < i; j++)
                matrix[i, j] = matrix[j, i];
    }

    /// <summary>target += factor · left · right. The target must share no entry with the factors.</summary>
    public static void AddProduct(this MatrixView target, double factor, MatrixView left, MatrixView right)
    {
        if (target.ColumnStride == 1)
            Add(target, factor, left, right, upperOnly: false);
        else
            Add(target.Transposed, factor, right.Transposed, left.Transposed, upperOnly: false);
    }

    /// <summary>As <see cref="AddProduct"/> on and above the diagonal. The entries below it become meaningless.</summary>
    public static void AddUpperProduct(this MatrixView target, double factor, MatrixView left, MatrixView right) =>
        Add(target, factor, left, right, upperOnly: true);

    private static void Add(MatrixView target, double factor, MatrixView left, MatrixView right, bool upperOnly)
    {
        if (left.Columns != right.Rows || target.Rows != left.Rows || target.Columns != right.Columns)
            throw new ArgumentException($"A {left} matrix times a {right} one is not {target}.", nameof(target));
        if (SimdBackend.WidestLanes == Lane512.Width)
            TiledProduct<Lane512>.Add(target, factor, left, right, upperOnly);
        else if (SimdBackend.WidestLanes == Lane256.Width)
            TiledProduct<Lane256>.Add(target, factor, left, right, upperOnly);
        else
            TiledProduct<Lane128>.Add(target, factor, left, right, upperOnly);
    }
}

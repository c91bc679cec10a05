using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>A matrix over an array. Its blocks and its transpose share that array, so writing to one writes to all.</summary>
internal readonly struct MatrixView
{
    private readonly double[] values;
    private readonly int start;

    /// <summary>A new matrix of zeros, stored by rows.</summary>
    public MatrixView(int rows, int columns)
        : this(new double[checked(rows * columns)], rows, columns) { }

    /// <summary>The first rows · columns values, row after row, without a copy.</summary>
    public MatrixView(double[] values, int rows, int columns)
        : this(values, 0, rows, columns, columns, 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        ArgumentOutOfRangeException.ThrowIfGreaterThan((long)rows * columns, values.Length);
    }

    private MatrixView(double[] values, int start, int rows, int columns, int rowStride, int columnStride)
    {
        this.values = values;
        this.start = start;
        Rows = rows;
        Columns = columns;
        RowStride = rowStride;
        ColumnStride = columnStride;
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>How far apart in the array an entry and the one below it are.</summary>
    public int RowStride { get; }

    /// <summary>One where the matrix is stored by rows.</summary>
    public int ColumnStride { get; }

    public MatrixView Transposed => new(values, start, Columns, Rows, ColumnStride, RowStride);

    public ref double this[int row, int column] => ref values[start + row * RowStride + column * ColumnStride];

    /// <summary>A new matrix of zeros, stored by columns.</summary>
    public static MatrixView ByColumns(int rows, int columns) => new MatrixView(columns, rows).Transposed;

    /// <summary>MathNet's matrix, without a copy if it is dense. It is stored by columns, and its transpose by rows.</summary>
    public static MatrixView Of(Matrix<double> matrix) =>
        new MatrixView(Operators.flat(matrix), matrix.ColumnCount, matrix.RowCount).Transposed;

    /// <summary>The entries of a row, in a matrix that is stored by rows.</summary>
    public Span<double> Row(int row)
    {
        if (ColumnStride != 1 && Columns > 1)
            throw new InvalidOperationException("The matrix is stored by columns. Take a Copy of it first.");
        return values.AsSpan(start + row * RowStride, Columns);
    }

    public MatrixView RowRange(int first, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(first);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Rows - first);
        return new(values, start + first * RowStride, count, Columns, RowStride, ColumnStride);
    }

    public MatrixView ColumnRange(int first, int count) => Transposed.RowRange(first, count).Transposed;

    public MatrixView Block(int firstRow, int rows, int firstColumn, int columns) =>
        RowRange(firstRow, rows).ColumnRange(firstColumn, columns);

    /// <summary>A new matrix with these entries, stored by rows.</summary>
    public MatrixView Copy() => new(ToArray(), Rows, Columns);

    /// <summary>A copy of the entries, row after row.</summary>
    public double[] ToArray()
    {
        var entries = GC.AllocateUninitializedArray<double>(Rows * Columns);
        CopyTo(new MatrixView(entries, Rows, Columns));
        return entries;
    }

    /// <summary>A copy as MathNet's matrix.</summary>
    public Matrix<double> ToMatrix() => CreateMatrix.Dense(Rows, Columns, Transposed.ToArray());

    public void CopyTo(MatrixView target)
    {
        if (target.Rows != Rows || target.Columns != Columns)
            throw new ArgumentException($"A {this} matrix does not fit a {target} one.", nameof(target));
        if (ColumnStride == 1 && target.ColumnStride == 1)
        {
            for (var i = 0; i < Rows; i++)
                Row(i).CopyTo(target.Row(i));
            return;
        }

        // One side is walked across its storage. In squares, each of its cache lines is used up before it is evicted.
        const int square = 16;
        for (var top = 0; top < Rows; top += square)
            for (var left = 0; left < Columns; left += square)
                for (var i = top; i < Math.Min(top + square, Rows); i++)
                    for (var j = left; j < Math.Min(left + square, Columns); j++)
                        target[i, j] = this[i, j];
    }

    public override string ToString() => $"{Rows} × {Columns}";
}

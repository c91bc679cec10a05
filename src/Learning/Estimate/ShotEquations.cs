namespace LOpInf.Learning;

/// <summary>
/// Sums up the normal equations of shots. A shot's Jacobian has the columns that all share, and then those of its own starting
/// state, which is projected out. Rows are taken a block at a time, while they are in the cache.
/// </summary>
/// <param name="maxRows">Of one shot.</param>
/// <param name="width">Of a row, with its padding.</param>
internal sealed class ShotEquations(int maxRows, int width, int sharedColumns, int stateSize) : IDisposable
{
    // Raises the diagonal of a starting state's normal equations, which a short shot may leave nearly singular.
    private const double StateRegularisation = 1e-6;

    // As deep as a product's blocks.
    private const int BlockRows = 192;

    private readonly JacobianBuffer jacobian = new(BlockRows + maxRows, width);
    private MatrixView sum = new(width, width);

    // The rows of short shots that wait to fill a block.
    private int waiting;

    /// <summary>Where to write the next shot's rows.</summary>
    public Span<double> NextRows(int count) => jacobian.Rows(waiting, count);

    /// <summary>Takes from its shared columns what its own can explain, and returns the coefficients of that.</summary>
    public MatrixView AddShot(int count)
    {
        var rows = jacobian.Matrix.RowRange(waiting, count);
        var response = ResponseOf(rows);
        var summed = 0;
        for (var first = 0; first < count; first += BlockRows)
        {
            var block = rows.RowRange(first, Math.Min(BlockRows, count - first));
            block.AddProduct(-1, block.ColumnRange(sharedColumns, stateSize).Copy(), response);
            var end = waiting + first + block.Rows;
            if (end >= BlockRows)
            {
                AddRows(summed, end - summed);
                summed = end;
            }
        }
        waiting += count - summed;
        return response.ColumnRange(0, sharedColumns);
    }

    /// <summary>Of the shared columns, over the shots since it was last taken.</summary>
    public MatrixView TakeNormal()
    {
        AddRows(0, waiting);
        var normal = sum.Block(0, sharedColumns, 0, sharedColumns).Copy();
        normal.MirrorUpper();
        sum = new MatrixView(width, width);
        waiting = 0;
        return normal;
    }

    public void Dispose() => jacobian.Dispose();

    /// <summary>State × width. Whole rows are quicker to work on than their shared part alone.</summary>
    private MatrixView ResponseOf(MatrixView rows)
    {
        var products = rows.ColumnRange(sharedColumns, stateSize).Transposed.Times(rows);
        var gram = products.ColumnRange(sharedColumns, stateSize).Copy();
        for (var i = 0; i < stateSize; i++)
            gram[i, i] *= 1 + StateRegularisation;

        // Where the sensitivities have overflowed, the state stays as it is.
        return Cholesky.Of(gram, Numerical.Tiny)?.Solve(products) ?? new MatrixView(stateSize, width);
    }

    private void AddRows(int first, int count)
    {
        var rows = jacobian.Matrix.RowRange(first, count);
        var columns = SmallProduct.Padded(sharedColumns);
        var upper = sum.Block(0, sharedColumns, 0, columns);
        upper.AddUpperProduct(1, rows.ColumnRange(0, sharedColumns).Transposed, rows.ColumnRange(0, columns));
    }
}

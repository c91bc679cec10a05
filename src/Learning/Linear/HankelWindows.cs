using System.Numerics.Tensors;
using LOpInf.Mechanics;

namespace LOpInf.Learning;

/// <summary>
/// Overlapping windows of the training nodes. Each is a one, then its inputs, then its outputs, node after node.
/// </summary>
/// <param name="Gram">Summed over the windows. The inputs are scaled to a mean square of one.</param>
/// <param name="Regressors">The entries of a window before its outputs.</param>
internal sealed record HankelWindows(MatrixView Gram, int Regressors, int Count)
{
    // Windows are multiplied in batches that stay in the cache.
    private const int Batch = 1024;

    // Two nodes show a motion's state, and a third how it goes on.
    private const int MinLength = 3;

    public static HankelWindows Of(Grid grid, SubspaceSettings settings)
    {
        var length = LengthFor(grid, settings);
        var starts = Starts(grid, length);

        // Gaps may leave too few windows of that length.
        while (starts.Length < length && length > MinLength)
        {
            length = Math.Max(MinLength, 2 * length / 3);
            starts = Starts(grid, length);
        }

        var inputs = ScaledInputs(grid);
        var regressors = 1 + length * grid.Inputs;
        var width = regressors + length * grid.Coordinates;
        var gram = new MatrixView(width, width);
        var chosen = Scatter.Among(starts.Length, settings.MaxWindows);
        foreach (var batch in chosen.Chunk(Batch))
        {
            var windows = new MatrixView(batch.Length, width);
            foreach (var (row, k) in batch.Index())
            {
                var (record, node) = starts[k];
                var outputs = Operators.flat(grid.Records[record].Measured);
                windows[row, 0] = 1;
                inputs[record].AsSpan(node * grid.Inputs, regressors - 1).CopyTo(windows.Row(row)[1..]);
                outputs.AsSpan(node * grid.Coordinates, width - regressors).CopyTo(windows.Row(row)[regressors..]);
            }
            gram.Add(windows.Gram());
        }
        return new HankelWindows(gram, regressors, chosen.Length);
    }

    private static int LengthFor(Grid grid, SubspaceSettings settings)
    {
        var wanted = Math.Max(settings.WindowPeriods * grid.NodesPerPeriod, settings.MinWindowValues / (double)grid.Coordinates);
        var affordable = settings.MaxWindowValues / Math.Max(grid.Coordinates, grid.Inputs);
        var available = settings.MaxWindowFraction * grid.Records.Max(record => record.Fitted.Training);
        return Math.Max(MinLength, (int)Math.Min(wanted, Math.Min(affordable, available)));
    }

    /// <summary>The first nodes of all windows that have no gap.</summary>
    private static (int Record, int Node)[] Starts(Grid grid, int length)
    {
        List<(int, int)> starts = [];
        foreach (var (k, record) in grid.Records.Index())
        {
            var unbroken = 0;
            for (var node = 0; node < record.Fitted.Training; node++)
            {
                unbroken = record.HasData(node) ? unbroken + 1 : 0;
                if (unbroken >= length)
                    starts.Add((k, node - length + 1));
            }
        }
        return [.. starts];
    }

    /// <summary>For each record, nodes × inputs.</summary>
    private static double[][] ScaledInputs(Grid grid)
    {
        var sizes = grid.InputSizes();
        double[][] inputs = [.. grid.Records.Select(grid.InputsAtNodes)];
        foreach (var rows in inputs)
        {
            for (var first = 0; first < rows.Length; first += sizes.Length)
                TensorPrimitives.Divide(rows.AsSpan(first, sizes.Length), sizes, rows.AsSpan(first, sizes.Length));
        }
        return inputs;
    }
}

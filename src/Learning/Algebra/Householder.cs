using System.Numerics.Tensors;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>
/// The QR decomposition of a tall matrix by Householder reflections, I - v vᵀ with |v|² = 2. A panel of them is applied at
/// once, which leaves most of the work to matrix products.
/// </summary>
internal sealed class Householder
{
    // Wider panels make the products faster, and leave more of the work to the slower loops within a panel.
    private const int PanelWidth = 12;

    // What remains of a column is dropped below this part of the largest entry. With each repeat of a column it shrinks
    // by another rounding error, until its squares underflow and its reflection is no longer orthogonal.
    private const double Negligible = 1e-100;

    // A column for each v, which is zero above the diagonal.
    private readonly MatrixView reflectors;

    /// <param name="tall">Stored by columns. It is overwritten, and must then be left alone while Q is needed.</param>
    public Householder(MatrixView tall)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(tall.Rows, tall.Columns);
        reflectors = tall;
        R = new MatrixView(tall.Columns, tall.Columns);
        var scale = tall.Transposed.Normalise();
        for (var first = 0; first < tall.Columns; first += PanelWidth)
        {
            var panel = Panel(first);
            var end = first + panel.Columns;
            for (var column = first; column < end; column++)
                Eliminate(column, end);
            Reflect(panel, tall.Block(first, panel.Rows, end, tall.Columns - end), lastFirst: false);
        }
        R.Scale(scale);
    }

    /// <summary>Square, upper triangular, and stored by rows.</summary>
    public MatrixView R { get; }

    /// <summary>Overwrites a matrix of the tall one's shape, stored by columns. Q is orthonormal whatever the rank.</summary>
    public void WriteQ(MatrixView q)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual((q.Rows, q.Columns), (reflectors.Rows, reflectors.Columns));
        q.Transposed.Clear();
        for (var i = 0; i < q.Columns; i++)
            q[i, i] = 1;
        for (var first = (q.Columns - 1) / PanelWidth * PanelWidth; first >= 0; first -= PanelWidth)
            Reflect(Panel(first), q.Block(first, q.Rows - first, first, q.Columns - first), lastFirst: true);
    }

    /// <summary>Applies a panel's reflections to the target, one after another.</summary>
    private static void Reflect(MatrixView panel, MatrixView target, bool lastFirst)
    {
        // Each takes v · amount off the target. Its amount is vᵀ · target, less what those before it have taken of that.
        var overlaps = panel.Gram();
        var amounts = panel.Transposed.Times(target);
        int[] order = [.. Enumerable.Range(0, panel.Columns)];
        if (lastFirst)
            Array.Reverse(order);
        for (var step = 1; step < order.Length; step++)
            foreach (var earlier in order.AsSpan(0, step))
                Columns.AddMultiple(amounts.Row(order[step]), -overlaps[order[step], earlier], amounts.Row(earlier));
        target.AddProduct(-1, panel, amounts);
    }

    private MatrixView Panel(int first) =>
        reflectors.Block(first, reflectors.Rows - first, first, Math.Min(PanelWidth, reflectors.Columns - first));

    /// <summary>Turns a column into its part of R and its v, and reflects the later columns of its panel.</summary>
    private void Eliminate(int column, int endOfPanel)
    {
        var entries = reflectors.Transposed.Row(column);
        for (var i = 0; i < column; i++)
            R[i, column] = entries[i];
        entries[..column].Clear();

        var v = entries[column..];
        var length = TensorPrimitives.Norm<double>(v);
        if (length < Negligible)
        {
            v.Clear();
            return;
        }

        // Of the two signs, this one adds to the first entry and so cancels no digits.
        var diagonal = -Math.CopySign(length, v[0]);
        R[column, column] = diagonal;
        v[0] -= diagonal;
        TensorPrimitives.Multiply(v, 1 / Math.Sqrt(length * Math.Abs(v[0])), v);
        for (var later = column + 1; later < endOfPanel; later++)
        {
            var other = reflectors.Transposed.Row(later)[column..];
            Columns.AddMultiple(other, -TensorPrimitives.Dot<double>(v, other), v);
        }
    }
}

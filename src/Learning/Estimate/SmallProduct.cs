using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LOpInf.Learning;

/// <summary>
/// Products of a small matrix with a wide one. They are too small, and too many, to pay for the packing that
/// <see cref="Products"/> does.
/// </summary>
internal static class SmallProduct
{
    // Vectors across. With two rows at a time, that makes eight sums, which stay in registers.
    private const int Block = 4;

    /// <summary>The wide matrix's rows must have a padded length.</summary>
    public static int Padded(int width) =>
        (width + Block * Vector<double>.Count - 1) / (Block * Vector<double>.Count) * Block * Vector<double>.Count;

    /// <summary>result (rows × width) = left (rows × inner) · right (inner × width), all by rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> result, int width)
    {
        var from = MemoryMarshal.Cast<double, Vector<double>>(right);
        var to = MemoryMarshal.Cast<double, Vector<double>>(result);
        var inner = right.Length / width;
        var rows = left.Length / inner;
        var stride = width / Vector<double>.Count;
        for (var column = 0; column < stride; column += Block)
            for (var i = 0; i < rows; i += 2)
            {
                // An odd last row is computed twice.
                var next = Math.Min(i + 1, rows - 1);
                var upper = left.Slice(i * inner, inner);
                var lower = left.Slice(next * inner, inner);
                Vector<double> a0 = default, a1 = default, a2 = default, a3 = default;
                Vector<double> b0 = default, b1 = default, b2 = default, b3 = default;
                for (var k = 0; k < inner; k++)
                {
                    var row = from.Slice(k * stride + column, Block);
                    var a = new Vector<double>(upper[k]);
                    var b = new Vector<double>(lower[k]);
                    a0 = Vector.MultiplyAddEstimate(a, row[0], a0);
                    b0 = Vector.MultiplyAddEstimate(b, row[0], b0);
                    a1 = Vector.MultiplyAddEstimate(a, row[1], a1);
                    b1 = Vector.MultiplyAddEstimate(b, row[1], b1);
                    a2 = Vector.MultiplyAddEstimate(a, row[2], a2);
                    b2 = Vector.MultiplyAddEstimate(b, row[2], b2);
                    a3 = Vector.MultiplyAddEstimate(a, row[3], a3);
                    b3 = Vector.MultiplyAddEstimate(b, row[3], b3);
                }
                Store(to.Slice(i * stride + column, Block), a0, a1, a2, a3);
                Store(to.Slice(next * stride + column, Block), b0, b1, b2, b3);
            }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Span<Vector<double>> to, Vector<double> x0, Vector<double> x1, Vector<double> x2, Vector<double> x3)
    {
        to[0] = x0;
        to[1] = x1;
        to[2] = x2;
        to[3] = x3;
    }
}

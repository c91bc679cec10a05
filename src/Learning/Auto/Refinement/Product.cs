using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LOpInf.Learning;

/// <summary>Products of a small matrix with a wide one. They are too small, and too many, to pay for a call into Torch.</summary>
internal static class Product
{
    private const int Block = 4;

    /// <summary>The wide matrix's rows must have a padded length.</summary>
    public static int Padded(int width) =>
        (width + Block * Vector<double>.Count - 1) / (Block * Vector<double>.Count) * Block * Vector<double>.Count;

    /// <summary>to += factor · from.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(double factor, ReadOnlySpan<double> from, Span<double> to)
    {
        var source = MemoryMarshal.Cast<double, Vector<double>>(from);
        var target = MemoryMarshal.Cast<double, Vector<double>>(to)[..source.Length];
        for (var k = 0; k < source.Length; k++)
            target[k] = Vector.MultiplyAddEstimate(new Vector<double>(factor), source[k], target[k]);
        for (var k = source.Length * Vector<double>.Count; k < from.Length; k++)
            to[k] += factor * from[k];
    }

    /// <summary>result (rows × width) = left (rows × inner) · right (inner × width), all by rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> result, int width)
    {
        var from = MemoryMarshal.Cast<double, Vector<double>>(right);
        var to = MemoryMarshal.Cast<double, Vector<double>>(result);
        int inner = right.Length / width,
            rows = left.Length / inner,
            stride = width / Vector<double>.Count;
        for (var column = 0; column < stride; column += Block)
            for (var i = 0; i < rows; i += 2)
            {
                // An odd last row is computed twice.
                var next = Math.Min(i + 1, rows - 1);
                ReadOnlySpan<double> upper = left.Slice(i * inner, inner),
                    lower = left.Slice(next * inner, inner);
                Vector<double> a0 = default,
                    a1 = default,
                    a2 = default,
                    a3 = default,
                    b0 = default,
                    b1 = default,
                    b2 = default,
                    b3 = default;
                for (var k = 0; k < inner; k++)
                {
                    var row = from.Slice(k * stride + column, Block);
                    Vector<double> a = new(upper[k]),
                        b = new(lower[k]),
                        x0 = row[0],
                        x1 = row[1],
                        x2 = row[2],
                        x3 = row[3];
                    (a0, b0) = (Vector.MultiplyAddEstimate(a, x0, a0), Vector.MultiplyAddEstimate(b, x0, b0));
                    (a1, b1) = (Vector.MultiplyAddEstimate(a, x1, a1), Vector.MultiplyAddEstimate(b, x1, b1));
                    (a2, b2) = (Vector.MultiplyAddEstimate(a, x2, a2), Vector.MultiplyAddEstimate(b, x2, b2));
                    (a3, b3) = (Vector.MultiplyAddEstimate(a, x3, a3), Vector.MultiplyAddEstimate(b, x3, b3));
                }
                Span<Vector<double>> first = to.Slice(i * stride + column, Block),
                    second = to.Slice(next * stride + column, Block);
                (first[0], first[1], first[2], first[3]) = (a0, a1, a2, a3);
                (second[0], second[1], second[2], second[3]) = (b0, b1, b2, b3);
            }
    }
}

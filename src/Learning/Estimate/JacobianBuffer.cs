using System.Buffers;

namespace LOpInf.Learning;

/// <summary>
/// Room for a Jacobian, by rows and not cleared. It is pooled, since every step needs tens of megabytes briefly.
/// </summary>
internal sealed class JacobianBuffer(int rows, int width) : IDisposable
{
    private readonly double[] values = ArrayPool<double>.Shared.Rent(checked(rows * width));

    public MatrixView Matrix => new(values, rows, width);

    public Span<double> Rows(int first, int count) => values.AsSpan(first * width, count * width);

    public void Dispose() => ArrayPool<double>.Shared.Return(values);
}

using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>The inputs u(t) of a case: a multiple of a signal on some consecutive inputs, and zero on the others.</summary>
/// <param name="firstInput">Where the signal's first column goes.</param>
internal sealed class InputHistory(ISignal signal, double factor, int firstInput, int inputs)
{
    /// <summary>Samples of all inputs, as a <see cref="SampledSignal"/> takes them.</summary>
    public InputHistory(double[] times, double[] values, bool isBandLimited = false)
        : this(new SampledSignal(times, values, isBandLimited), 1, 0, values.Length / times.Length) { }

    public ISignal Signal => signal;

    public int Inputs => inputs;

    public double ShortestInterval => signal.ShortestInterval;

    /// <summary>Fills rows × inputs, as <see cref="ISignal.Sample"/> does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(double origin, double step, long first, double delay, Span<double> rows)
    {
        var count = rows.Length / inputs;
        var width = signal.Width;
        var packed = rows[..(count * width)];
        signal.Sample(origin, step, first, delay, packed);
        foreach (ref var value in packed)
            value *= factor;
        if (width == inputs)
            return;

        // From the last row back, so that none is overwritten before it has moved.
        for (var k = count - 1; k >= 0; k--)
        {
            var row = rows.Slice(k * inputs, inputs);
            packed.Slice(k * width, width).CopyTo(row[firstInput..]);
            row[..firstInput].Clear();
            row[(firstInput + width)..].Clear();
        }
    }

    /// <summary>The inputs at some times, as times × inputs.</summary>
    public double[] At(double[] wanted, double delay = 0)
    {
        var rows = new double[wanted.Length * Inputs];
        for (var k = 0; k < wanted.Length; k++)
            Sample(wanted[k], 0, 0, delay, rows.AsSpan(k * Inputs, Inputs));
        return rows;
    }
}

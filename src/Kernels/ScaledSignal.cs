using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>A multiple of a signal, on some consecutive inputs of a system. The other inputs are zero.</summary>
/// <param name="firstInput">Where the signal's first column goes.</param>
internal sealed class ScaledSignal(InputSignal source, double factor, int firstInput, int inputs) : InputSignal
{
    public override int Inputs => inputs;

    public override double ShortestInterval => source.ShortestInterval;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Sample(double origin, double step, long first, double delay, Span<double> rows)
    {
        var count = rows.Length / inputs;
        var width = source.Inputs;
        var packed = rows[..(count * width)];
        source.Sample(origin, step, first, delay, packed);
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
}

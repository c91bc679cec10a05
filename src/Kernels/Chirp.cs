using System.Numerics;
using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>sin(2π (f t + r t²/2)), from time zero to an end. It is zero before and after.</summary>
/// <param name="frequency">f, in Hz.</param>
/// <param name="rate">r, in Hz a second. It is zero for a sine.</param>
internal sealed class Chirp(double frequency, double rate, double end, double shortestInterval) : ISignal
{
    public int Width => 1;

    public double ShortestInterval => shortestInterval;

    /// <summary>Each row's phasor is the last one's, turned a little further. That costs far less than a sine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(double origin, double step, long first, double delay, Span<double> rows)
    {
        var start = origin + first * step - delay;
        var phasor = Turn(start * (frequency + rate * start / 2));
        var advance = Turn(step * (frequency + rate * (start + step / 2)));
        var quickening = Turn(rate * step * step);
        for (var k = 0; k < rows.Length; k++)
        {
            var time = start + k * step;
            rows[k] = time < 0 || time > end ? 0 : phasor.Imaginary;
            phasor *= advance;
            advance *= quickening;
        }
    }

    private static Complex Turn(double cycles)
    {
        var (sine, cosine) = double.SinCosPi(2 * cycles);
        return new Complex(cosine, sine);
    }
}

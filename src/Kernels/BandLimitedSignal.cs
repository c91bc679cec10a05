using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>
/// The signals through even samples that hold nothing above half the sampling rate. A sinc in a Kaiser window makes a finer
/// table once, and a short polynomial interpolates in that. Past each end the samples are mirrored through the end point,
/// which keeps the value and the slope there.
/// </summary>
internal sealed class BandLimitedSignal
{
    /// <summary>Samples on each side. With <see cref="KaiserBeta"/>, the error is 1e-4 up to 0.46 of the sampling rate.</summary>
    public const int HalfWidth = 32;

    public const double KaiserBeta = 8;

    /// <summary>Entries of the table for each sample. The polynomial then errs by under 1e-3 at the highest frequency.</summary>
    public const int Refinement = 4;

    // The polynomial goes through this many entries on each side, so the table begins one sample early and ends one late.
    private const int Side = 3;

    private static readonly double[][] Kernels = [.. Enumerable.Range(0, Refinement).Select(KernelAt)];

    private readonly int signals;

    // Entries × signals.
    private readonly double[] table;

    /// <param name="values">Two or more samples × signals.</param>
    public BandLimitedSignal(double[] values, int signals)
    {
        this.signals = signals;
        var samples = values.Length / signals;
        table = new double[(samples + 2) * Refinement * signals];
        var padded = new double[samples + 2 * HalfWidth + 2];
        for (var i = 0; i < signals; i++)
        {
            for (var k = 0; k < padded.Length; k++)
                padded[k] = Mirrored(values, i, k - HalfWidth);
            for (var entry = 0; entry < (samples + 2) * Refinement; entry++)
            {
                var near = padded.AsSpan(entry / Refinement, 2 * HalfWidth);
                table[entry * signals + i] = Dot(near, Kernels[entry % Refinement]);
            }
        }
    }

    /// <summary>Writes the signals at a place from zero to the number of the last sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(double place, Span<double> row)
    {
        var fine = (place + 1) * Refinement;
        var before = (int)fine;
        var x = fine - before;

        // Lagrange's weights for the entries from -2 to 3.
        var left = (x + 2) * (x + 1);
        var middle = x * (x - 1);
        var right = (x - 2) * (x - 3);
        ReadOnlySpan<double> weights =
        [
            (x + 1) * middle * right / -120,
            (x + 2) * middle * right / 24,
            left * (x - 1) * right / -12,
            left * x * right / 12,
            left * middle * (x - 3) / -24,
            left * middle * (x - 2) / 120,
        ];
        var entries = table.AsSpan((before - Side + 1) * signals, 2 * Side * signals);
        for (var i = 0; i < signals; i++)
        {
            var sum = 0.0;
            for (var j = 0; j < weights.Length; j++)
                sum += weights[j] * entries[j * signals + i];
            row[i] = sum;
        }
    }

    /// <summary>The weights of the samples from 1 - HalfWidth to HalfWidth, for an entry after sample zero.</summary>
    private static double[] KernelAt(int entry)
    {
        double Weight(int sample)
        {
            var distance = sample - (double)entry / Refinement;
            var sinc = distance == 0 ? 1 : double.SinPi(distance) / (Math.PI * distance);
            return sinc * BesselI0(KaiserBeta * Math.Sqrt(1 - distance * distance / (HalfWidth * HalfWidth)));
        }

        double[] weights = [.. Enumerable.Range(1 - HalfWidth, 2 * HalfWidth).Select(Weight)];
        var sum = weights.Sum();
        return [.. weights.Select(weight => weight / sum)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var sum = 0.0;
        for (var k = 0; k < left.Length; k++)
            sum += left[k] * right[k];
        return sum;
    }

    private static double BesselI0(double x)
    {
        var sum = 1.0;
        var term = 1.0;
        for (var k = 1; sum + term != sum; k++)
        {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }

        return sum;
    }

    private double Mirrored(double[] values, int signal, int sample)
    {
        var last = values.Length / signals - 1;
        var end = Math.Clamp(sample, 0, last);
        var atEnd = values[end * signals + signal];
        return end == sample ? atEnd : 2 * atEnd - Mirrored(values, signal, 2 * end - sample);
    }
}

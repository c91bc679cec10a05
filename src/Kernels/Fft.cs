using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LOpInf.Kernels;

/// <summary>
/// Cooley and Tukey's transform in place, for a power of two. MathNet's computes a sine and a cosine for each butterfly.
/// </summary>
internal static class Fft
{
    // The roots of the longest transform so far that is no longer than this are kept (1 MB). They serve all shorter ones.
    private const int MaxKeptLength = 1 << 17;

    private static Complex[] kept = [];

    /// <summary>Bin k becomes Σ xⱼ exp(-2πi jk / n).</summary>
    public static void Forward(Complex[] bins)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(BitOperations.IsPow2(bins.Length), true);
        Reorder(bins);
        Combine(bins, RootsFor(bins.Length));
    }

    /// <summary>The same of real values, padded with zeros to a length, by a transform of half that length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex[] OfReal(ReadOnlySpan<double> values, int length)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(BitOperations.IsPow2(length), true);
        var bins = new Complex[length];
        values.CopyTo(MemoryMarshal.Cast<Complex, double>(bins.AsSpan()));
        if (length == 1)
            return bins;

        // The even values are now the real parts of the lower half, and the odd ones its imaginary parts.
        var half = length / 2;
        var roots = RootsFor(length);
        Reorder(bins.AsSpan(0, half));
        Combine(bins.AsSpan(0, half), roots);
        bins[half] = bins[0].Real - bins[0].Imaginary;
        bins[0] = bins[0].Real + bins[0].Imaginary;
        for (int k = 1, stride = roots.Length / half; 2 * k <= half; k++)
        {
            var mirrored = Complex.Conjugate(bins[half - k]);
            var even = 0.5 * (bins[k] + mirrored);
            var odd = new Complex(0, -0.5) * (bins[k] - mirrored) * roots[k * stride];
            bins[half + k] = even - odd;
            bins[length - k] = Complex.Conjugate(even + odd);
            bins[k] = even + odd;
            bins[half - k] = Complex.Conjugate(even - odd);
        }
        return bins;
    }

    /// <summary>As <see cref="Forward"/> with exp(+2πi jk / n), times a scale.</summary>
    public static void Backward(Complex[] bins, double scale)
    {
        Forward(bins);
        bins.AsSpan(1).Reverse();
        foreach (ref var bin in bins.AsSpan())
            bin *= scale;
    }

    /// <summary>Half a turn of exp(-2πi k / n), for this n or a larger one.</summary>
    private static Complex[] RootsFor(int length)
    {
        var roots = kept;
        if (2 * roots.Length >= length)
            return roots;
        roots = new Complex[length / 2];
        for (var k = 0; k < roots.Length; k++)
        {
            var (sine, cosine) = Math.SinCos(Math.Tau * ((double)k / length));
            roots[k] = new Complex(cosine, -sine);
        }
        return length > MaxKeptLength ? roots : kept = roots;
    }

    /// <summary>Brings each entry to the place with its bits reversed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Reorder(Span<Complex> bins)
    {
        for (int place = 1, reversed = 0; place < bins.Length; place++)
        {
            var bit = bins.Length / 2;
            for (; (reversed & bit) != 0; bit /= 2)
                reversed ^= bit;
            reversed |= bit;
            if (place < reversed)
                (bins[place], bins[reversed]) = (bins[reversed], bins[place]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Combine(Span<Complex> bins, Complex[] roots)
    {
        for (var half = 1; half < bins.Length; half *= 2)
        {
            var stride = roots.Length / half;
            for (var first = 0; first < bins.Length; first += 2 * half)
            {
                var even = bins.Slice(first, half);
                var odd = bins.Slice(first + half, half);
                for (var k = 0; k < even.Length; k++)
                {
                    var turned = roots[k * stride] * odd[k];
                    odd[k] = even[k] - turned;
                    even[k] += turned;
                }
            }
        }
    }
}

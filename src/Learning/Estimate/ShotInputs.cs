using System.Numerics.Tensors;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>The inputs as they act at the rows of one simulation. In free motion there are none.</summary>
/// <param name="step">The time from row to row.</param>
internal sealed class ShotInputs(Case shot, double step, double delay)
{
    // In steps. Central differences over it are exact to six digits, even at half the sampling rate.
    private const double Nudge = 1e-3;

    private double[]? values;
    private double[]? rates;

    public int Count { get; } = shot.Input?.Inputs ?? 0;

    /// <summary>Rows × inputs.</summary>
    public double[] Values => values ??= After(0);

    public ReadOnlySpan<double> At(int row) => Values.AsSpan(row * Count, Count);

    /// <summary>A longer delay changes the inputs by minus this.</summary>
    public double[] Rates => rates ??= Differenced();

    /// <inheritdoc cref="Rates"/>
    public ReadOnlySpan<double> RateAt(int row) => Rates.AsSpan(row * Count, Count);

    /// <summary>Rows × inputs, at a part of a step after each row.</summary>
    public double[] After(double fraction) => Sample(shot.StartTime + fraction * step, delay);

    private double[] Differenced()
    {
        var later = Sample(shot.StartTime, delay - Nudge * step);
        TensorPrimitives.Subtract(later, Sample(shot.StartTime, delay + Nudge * step), later);
        TensorPrimitives.Divide(later, 2 * Nudge * step, later);
        return later;
    }

    private double[] Sample(double start, double by)
    {
        var rows = new double[shot.Rows * Count];
        shot.Input?.Sample(start, step, 0, by, rows);
        return rows;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;

namespace LOpInf.Learning;

/// <summary>
/// One step of a linear mode. With its pole λ, x = q' − conj(λ) q obeys x' = λ x + b·u. So a step turns x by exp(λh) and adds
/// Duhamel's integral, which is taken by Gauss-Legendre quadrature.
/// </summary>
internal sealed class ExactMode
{
    // Four points, as parts of a step. They err by 0.3% where both the mode and the input are at half the sampling rate.
    private static readonly double[] Points = [0.06943184420297, 0.33000947820757, 0.66999052179243, 0.93056815579703];
    private static readonly double[] PointWeights = [0.17392742256873, 0.32607257743127, 0.32607257743127, 0.17392742256873];

    private readonly double[] gains;

    /// <param name="unknowns">Of a mode of a <see cref="ModesBlock"/>.</param>
    public ExactMode(ReadOnlySpan<double> unknowns, double step)
    {
        gains = unknowns[ModesBlock.FirstInput..].ToArray();
        Pole = Learning.Pole.ValueOf(unknowns[ModesBlock.Omega], unknowns[ModesBlock.DampingRatio]);
        Turn = Complex.Exp(Pole * step);
        Weights = [.. Points.Zip(PointWeights, (point, weight) => weight * step * Complex.Exp(Pole * step * (1 - point)))];
        WeightSlopes = [.. Points.Zip(Weights, (point, weight) => weight * step * (1 - point))];
    }

    public Complex Pole { get; }

    public Complex Turn { get; }

    /// <summary>Of the load at each point of the quadrature.</summary>
    public Complex[] Weights { get; }

    /// <summary>Their derivatives by the pole.</summary>
    public Complex[] WeightSlopes { get; }

    /// <summary>For each point of the quadrature, rows × inputs. Empty in free motion.</summary>
    public static double[][] InputsBetweenRows(ShotInputs inputs) => inputs.Count == 0 ? [] : [.. Points.Select(inputs.After)];

    public Complex StateOf(double position, double velocity) => velocity - Complex.Conjugate(Pole) * position;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Position(Complex x) => x.Imaginary / Pole.Imaginary;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Velocity(Complex x) => x.Real + Pole.Real * Position(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Acceleration(double position, double velocity, double load) =>
        load + 2 * Pole.Real * velocity - (Pole.Real * Pole.Real + Pole.Imaginary * Pole.Imaginary) * position;

    /// <summary>b·u. Zero where there are no inputs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Load(ReadOnlySpan<double> inputs)
    {
        var sum = 0.0;
        for (var j = 0; j < inputs.Length; j++)
            sum += gains[j] * inputs[j];
        return sum;
    }
}

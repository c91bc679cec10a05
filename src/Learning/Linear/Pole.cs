using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace LOpInf.Learning;

/// <summary>A free motion of a linear model: the coordinates measure the real part of Shape · exp(Value · t).</summary>
/// <param name="Value">With a positive imaginary part. Its conjugate is a pole too.</param>
/// <param name="Shape">Of any size and phase.</param>
internal sealed record Pole(Complex Value, Vector<Complex> Shape)
{
    /// <summary>How strongly each input drives it, at the input's own size. Empty where that is not known.</summary>
    public double[] Participation { get; init; } = [];

    public double Omega => Value.Magnitude;

    public double DampingRatio => -Value.Real / Omega;

    public static Complex ValueOf(double omega, double dampingRatio) =>
        omega * new Complex(-dampingRatio, Math.Sqrt(1 - dampingRatio * dampingRatio));

    /// <summary>The modal assurance criterion: one for parallel shapes, and zero for orthogonal ones.</summary>
    public double Mac(Pole other) =>
        Math.Pow(Shape.ConjugateDotProduct(other.Shape).Magnitude / (Shape.L2Norm() * other.Shape.L2Norm()), 2);

    /// <summary>The same for how the inputs drive the two. One where that is not known.</summary>
    public double InputMac(Pole other) =>
        Participation is [] ? 1 : Math.Pow(TensorPrimitives.CosineSimilarity<double>(Participation, other.Participation), 2);
}

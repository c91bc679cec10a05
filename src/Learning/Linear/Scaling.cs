using System.Numerics.Tensors;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>Makes the positions, or the velocities, free of units: x = Factors ∘ variable stays within the unit ball.</summary>
/// <param name="EnergyUnit">Turns a function of x that is of order one into a potential U, or a dissipation function F.</param>
/// <param name="Extremes">The recorded values of the variable that lie furthest out, the furthest first.</param>
internal sealed record Scaling(Variable Variable, double[] Factors, double EnergyUnit, double[][] Extremes)
{
    public int Rank => Factors.Length;

    public void Normalise(in MotionSample sample, Span<double> x) =>
        TensorPrimitives.Multiply(Variable == Variable.Position ? sample.Position : sample.Velocity, Factors, x);
}

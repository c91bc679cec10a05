using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>Makes the positions, or the velocities, free of units: x = Factors ∘ variable stays within the unit ball.</summary>
/// <param name="EnergyUnit">Turns a function of x that is of order one into a potential U, or a dissipation function F.</param>
/// <param name="Extremes">The recorded values of the variable that lie furthest out, the furthest first.</param>
internal sealed record Scaling(Variable Variable, double[] Factors, double EnergyUnit, double[][] Extremes)
{
    public int Rank => Factors.Length;

    /// <summary>From a monomial's coefficient in x to that in the variable, as a part of U or F.</summary>
    public double Unscaled(int[] monomial, double coefficient) => coefficient * EnergyUnit * Monomials.Value(monomial, Factors);

    /// <summary>The element of a law whose coefficients are those in x, and whose directions are those in the variable.</summary>
    public Element ToElement(Law law, Variable actsOn, double[][] directions, IEnumerable<double[]> coefficients)
    {
        double Unscaled(double value, int place) => law.CoefficientAt(place).ScalesForce ? EnergyUnit * value : value;
        double[] rows = [.. coefficients.SelectMany(row => row.Select(Unscaled))];
        return new Element(law, actsOn, Rank, [.. directions.SelectMany(direction => direction)], rows);
    }

    public void Normalise(in MotionSample sample, Span<double> x) =>
        TensorPrimitives.Multiply(Variable == Variable.Position ? sample.Position : sample.Velocity, Factors, x);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Normalise(in Instants motion, Span<Lane512> x)
    {
        var variable = Variable == Variable.Position ? motion.Position : motion.Velocity;
        for (var i = 0; i < x.Length; i++)
            x[i] = Factors[i] * variable[i];
    }
}

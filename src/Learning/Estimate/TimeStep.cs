using LOpInf.Kernels;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>Chooses the longest time step at which a candidate is simulated accurately enough to be fitted.</summary>
internal static class TimeStep
{
    /// <param name="duration">Of the longest record.</param>
    public static double Of(Ansatz ansatz, double duration, FitRange range, ShootingSettings settings)
    {
        var frame = ansatz.Frame;
        var shares = frame.RelativeShares;

        // Each coordinate's errors count by its share of the motion.
        double AccurateStep(double omega, int coordinate)
        {
            var share = shares[coordinate];
            var radians = omega * Math.Min(duration, frame.Lifetimes[coordinate]);
            if (range == FitRange.Search)
                radians = Math.Min(radians, settings.MaxSearchedRadians);
            var forPhase = Math.Pow(Stepping.PhaseErrorDivisor * settings.PhaseTolerance / share / radians, 1 / 4.0);
            var forAmplitude = Math.Sqrt(Stepping.AmplitudeErrorDivisor * settings.AmplitudeTolerance / share);
            return Math.Min(settings.MaxRadians, Math.Min(forPhase, forAmplitude)) / omega;
        }

        var forTerms = ansatz.Parameters.Blocks.Min(block => block.MaxRadiansPerStep) / frame.OverallOmega;
        var usual = Math.Min(frame.FastestOmegas.Select(AccurateStep).Min(), forTerms);
        var stiff = ansatz.AtSettings().Min(model => StiffStep(model, settings.MaxStiffRadians));
        return Math.Clamp(stiff, usual / settings.MaxStiffRefinement, usual);
    }

    /// <summary>
    /// Nonlinear terms can act far faster than the motion shows. This step resolves them where the motion is largest.
    /// </summary>
    private static double StiffStep(Ansatz ansatz, double maxRadians)
    {
        var dynamics = ansatz.ToDynamics();
        var system = new CompiledSystem(dynamics);
        var inverseMass = Operators.toMatrix(dynamics.Mass).Inverse();
        double LargestEigenvalue(Scaling scaling) =>
            scaling.Extremes.Max(state => SpectralRadius(Tangent(system, inverseMass, scaling, state)));

        var forStiffness = maxRadians / Math.Sqrt(LargestEigenvalue(ansatz.Frame.Position));
        var forDamping = 1 / LargestEigenvalue(ansatz.Frame.Velocity);
        var step = Math.Min(forStiffness, forDamping);
        return double.IsNaN(step) ? 0 : step;
    }

    /// <summary>M⁻¹ times the derivative of the force by one variable, where the other is zero.</summary>
    private static Matrix<double> Tangent(CompiledSystem system, Matrix<double> inverseMass, Scaling scaling, double[] state)
    {
        var zero = new double[scaling.Rank];
        var byRows =
            scaling.Variable == Variable.Position
                ? Forces.StiffnessOf(system, state, zero)
                : Forces.DampingOf(system, zero, state);
        return inverseMass.TransposeAndMultiply(Operators.columns(scaling.Rank, byRows));
    }

    /// <summary>An upper bound by Gelfand's formula, ‖A⁸‖^(1/8), which is close enough to choose a step.</summary>
    private static double SpectralRadius(Matrix<double> matrix)
    {
        // The power would overflow at frequencies of a gigahertz.
        var size = matrix.InfinityNorm();
        if (size == 0)
            return 0;
        var scaled = matrix / size;
        return size * Math.Pow((scaled * scaled).Power(4).FrobeniusNorm(), 1 / 8.0);
    }
}

using LOpInf.Kernels;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;
using static TorchSharp.torch;

namespace LOpInf.Learning;

/// <summary>The paper's residual and positivity penalty, as functions of one flat vector of parameters.</summary>
internal sealed class SpmlLoss
{
    private const double MostFeatures = 2.5e8;

    private readonly Dynamics prior;
    private readonly NeuralEnergy energy;
    private readonly bool damped,
        learnMass;
    private readonly int rank,
        partsOfEnergy;
    private readonly long[] sizes;

    // Positions, velocities, accelerations and the prior's residual are each divided by their largest entry.
    private readonly double positionScale,
        velocityScale,
        accelerationScale,
        forceScale;
    private readonly Tensor positions,
        velocities,
        accelerations,
        residuals,
        priorDissipation;

    /// <param name="prior">A linear model with unit mass.</param>
    public SpmlLoss(Dynamics prior, Motion motion, bool damped, NeuralOptions options)
    {
        (this.prior, this.damped, learnMass, rank) = (prior, damped, options.LearnMass, prior.Size);
        if (MathNet.Numerics.SpecialFunctions.Binomial(rank + options.Degree - 1, rank) * motion.Samples.Length > MostFeatures)
            throw new InputException(
                $"Polynomials of degree {options.Degree} at rank {rank} do not fit in memory. Lower --degree or --rank."
            );

        energy = new NeuralEnergy(rank, options.Hidden, options.Degree);
        partsOfEnergy = energy.Sizes.Length;
        sizes = [.. energy.Sizes, .. damped ? energy.Sizes : [], .. learnMass ? new long[] { rank * rank } : []];

        static (double, Tensor) Scaled(Matrix<double> columns)
        {
            var scale = Math.Max(columns.Enumerate().Max(Math.Abs), double.Epsilon);
            return (scale, Dense.Rows(columns) / Dense.Number(scale));
        }

        var damping = Operators.toMatrix(prior.Damping) * motion.Velocities;
        (positionScale, positions) = Scaled(motion.Positions);
        (velocityScale, velocities) = Scaled(motion.Velocities);
        (accelerationScale, accelerations) = Scaled(motion.Accelerations);
        (forceScale, residuals) = Scaled(motion.Accelerations + damping + Operators.toMatrix(prior.Stiffness) * motion.Positions);
        priorDissipation = (Dense.Rows(damping) * velocities).sum(1) / Dense.Number(2 * forceScale);
        (positions, velocities) = (energy.Features(positions), damped ? energy.Features(velocities) : velocities);
    }

    public double[] Initial(Random random) =>
        [.. energy.Initial(random), .. damped ? energy.Initial(random) : [], .. new double[learnMass ? rank * rank : 0]];

    /// <summary>The Frobenius norms of the residual and of the penalty over some samples.</summary>
    public (Tensor Residual, Tensor Penalty) Evaluate(Tensor parameters, Tensor samples)
    {
        var parts = parameters.split(sizes);
        var residual = residuals
            .index_select(0, samples)
            .Plus(energy.Evaluate(parts.AsSpan(0, partsOfEnergy), positions.index_select(0, samples), false).Force);
        var (rows, violation) = (velocities.index_select(0, samples), zeros(1, float64));
        if (damped)
        {
            var (force, dissipation) = energy.Evaluate(parts.AsSpan(partsOfEnergy, partsOfEnergy), rows, true);
            residual = residual.Plus(force);
            violation = (-dissipation!.Plus(priorDissipation.index_select(0, samples))).relu();
        }
        if (learnMass)
        {
            var (extra, v) = (ExtraMass(parts[^1]), rows.narrow(1, 0, rank));
            residual = residual.Plus(
                accelerations.index_select(0, samples).mm(extra) * Dense.Number(accelerationScale / forceScale)
            );
            violation = violation.Plus(((v.Plus(v.mm(extra)) * v).sum(1) / Dense.Number(-2)).relu());
        }
        return (residual.norm(), violation.norm());
    }

    /// <summary>Turns a residual's norm into a part of the accelerations' norm at the same samples.</summary>
    public double Relative(Tensor samples) =>
        forceScale / accelerationScale / accelerations.index_select(0, samples).norm().item<double>();

    public Dynamics ToDynamics(Tensor parameters)
    {
        var parts = parameters.split(sizes);
        return prior with
        {
            Mass = learnMass ? Operators.toBand(ExtraMass(parts[^1]).Plus(eye(rank, dtype: float64)).Columns()) : prior.Mass,
            Terms =
            [
                .. energy.ToTerms(parts.AsSpan(0, partsOfEnergy), Variable.Position, positionScale, forceScale),
                .. damped
                    ? energy.ToTerms(parts.AsSpan(partsOfEnergy, partsOfEnergy), Variable.Velocity, velocityScale, forceScale)
                    : [],
            ],
        };
    }

    // Free motion does not reveal the scale of the equations, and shrinking them all would lower the loss for
    // nothing. So the mass is exp(Z) for a symmetric Z without trace: positive definite, and of determinant one.
    private Tensor ExtraMass(Tensor entries)
    {
        var (square, identity) = (entries.view(rank, rank), eye(rank, dtype: float64));
        var symmetric = square.Plus(square.t()) * Dense.Number(forceScale / accelerationScale / 2);
        return (symmetric - identity * (symmetric.trace() / Dense.Number(rank))).matrix_exp() - identity;
    }
}

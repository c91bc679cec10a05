using LOpInf.Kernels;
using LOpInf.Learning;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;
using static TorchSharp.torch;

namespace LOpInf.Neural;

/// <summary>The paper's residual and positivity penalty, as functions of one flat vector of parameters.</summary>
internal sealed class SpmlLoss
{
    // The monomials of all samples are kept in memory. So many take 2 GB.
    private const double MaxFeatures = 2.5e8;

    private readonly Dynamics prior;
    private readonly NeuralEnergy energy;
    private readonly bool damped;
    private readonly bool learnMass;
    private readonly int rank;

    // The parameters are cut to these sizes: those of U, then those of F if it is damped, then the change of B if there
    // are inputs, then those of the mass.
    private readonly int partsOfEnergy;
    private readonly long[] sizes;

    // Positions, velocities, accelerations and the prior's residual are each divided by their largest entry.
    private readonly double positionScale;
    private readonly double velocityScale;
    private readonly double accelerationScale;
    private readonly double forceScale;

    // Each has a row for each sample. Positions, and velocities if it is damped, are followed by their monomials.
    private readonly Tensor positions;
    private readonly Tensor velocities;
    private readonly Tensor accelerations;
    private readonly Tensor residuals;
    private readonly Tensor priorDissipation;

    // Samples × inputs, each divided by its largest value. Null for free motion.
    private readonly Tensor? inputs;
    private readonly double[] inputScales = [];

    /// <param name="prior">A linear model with unit mass.</param>
    /// <param name="driving">Inputs × samples, where the prior has inputs.</param>
    public SpmlLoss(Dynamics prior, Motion motion, bool damped, NeuralOptions options, Matrix<double>? driving = null)
    {
        this.prior = prior;
        this.damped = damped;
        learnMass = options.LearnMass;
        rank = prior.Size;
        var featuresPerSample = MathNet.Numerics.SpecialFunctions.Binomial(rank + options.Degree - 1, rank);
        if (featuresPerSample * motion.Samples.Length > MaxFeatures)
            throw new InputException(
                $"Polynomials of degree {options.Degree} at rank {rank} do not fit in memory. Lower --degree or --rank."
            );

        energy = new NeuralEnergy(rank, options.Hidden, options.Degree);
        partsOfEnergy = energy.Sizes.Length;
        long[] inputSizes = driving is null ? [] : [prior.InputMatrix.Length];
        long[] massSizes = learnMass ? [rank * rank] : [];
        sizes = [.. energy.Sizes, .. damped ? energy.Sizes : [], .. inputSizes, .. massSizes];

        static (double, Tensor) Scaled(Matrix<double> columns)
        {
            var scale = Math.Max(columns.Enumerate().Max(Math.Abs), double.Epsilon);
            return (scale, Tensors.Rows(columns) / Tensors.Number(scale));
        }

        var damping = Operators.toMatrix(prior.Damping) * motion.Velocities;
        (positionScale, positions) = Scaled(motion.Positions);
        (velocityScale, velocities) = Scaled(motion.Velocities);
        (accelerationScale, accelerations) = Scaled(motion.Accelerations);
        var unbalanced = motion.Accelerations + damping + Operators.toMatrix(prior.Stiffness) * motion.Positions;
        if (driving is not null)
        {
            unbalanced -= Operators.columns(prior.Inputs, prior.InputMatrix).TransposeThisAndMultiply(driving);
            inputScales = [.. driving.RowNorms(double.PositiveInfinity)];
            inputs = Tensors.Rows(driving.MapIndexed((i, _, value) => value / inputScales[i]));
        }
        (forceScale, residuals) = Scaled(unbalanced);
        priorDissipation = (Tensors.Rows(damping) * velocities).sum(1) / Tensors.Number(2 * forceScale);
        positions = energy.Features(positions);
        if (damped)
            velocities = energy.Features(velocities);
    }

    /// <summary>
    /// The place of the change of B among the parts. The linear step's B is biased by the forces that it lacks.
    /// </summary>
    private int InputPart => (damped ? 2 : 1) * partsOfEnergy;

    public double[] Initial(Random random) =>
        [.. energy.Initial(random), .. damped ? energy.Initial(random) : [], .. new double[sizes[InputPart..].Sum()]];

    /// <summary>The Frobenius norms of the residual and of the penalty over some samples.</summary>
    public (Tensor Residual, Tensor Penalty) Evaluate(Tensor parameters, Tensor samples)
    {
        var parts = parameters.split(sizes);
        var elastic = energy.Evaluate(parts.AsSpan(0, partsOfEnergy), positions.index_select(0, samples), withEnergy: false);
        var residual = residuals.index_select(0, samples).Plus(elastic.Force);
        var rows = velocities.index_select(0, samples);
        var violation = zeros(1, float64);
        if (damped)
        {
            var (force, dissipation) = energy.Evaluate(parts.AsSpan(partsOfEnergy, partsOfEnergy), rows, withEnergy: true);
            residual = residual.Plus(force);
            violation = (-dissipation!.Plus(priorDissipation.index_select(0, samples))).relu();
        }
        if (inputs is not null)
            residual -= inputs.index_select(0, samples).mm(parts[InputPart].view(rank, inputScales.Length).t());
        if (learnMass)
        {
            var extraMass = ExtraMass(parts[^1]);
            var inertia = accelerations.index_select(0, samples).mm(extraMass);
            residual = residual.Plus(inertia * Tensors.Number(accelerationScale / forceScale));
            var v = rows.narrow(1, 0, rank);
            var twiceKinetic = (v.Plus(v.mm(extraMass)) * v).sum(1);
            violation = violation.Plus((twiceKinetic / Tensors.Number(-2)).relu());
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
            InputMatrix = inputs is null ? prior.InputMatrix : InputMatrix(parts[InputPart].Values()),
            Terms =
            [
                .. energy.ToTerms(parts.AsSpan(0, partsOfEnergy), Variable.Position, positionScale, forceScale),
                .. damped
                    ? energy.ToTerms(parts.AsSpan(partsOfEnergy, partsOfEnergy), Variable.Velocity, velocityScale, forceScale)
                    : [],
            ],
        };
    }

    private double[] InputMatrix(double[] change) =>
        [.. prior.InputMatrix.Select((entry, k) => entry + change[k] * forceScale / inputScales[k % inputScales.Length])];

    // Free motion does not reveal the scale of the equations, and shrinking them all would lower the loss for
    // nothing. So the mass is exp(Z) for a symmetric Z without trace: positive definite, and of determinant one.
    private Tensor ExtraMass(Tensor entries)
    {
        var square = entries.view(rank, rank);
        var identity = eye(rank, dtype: float64);
        var symmetric = square.Plus(square.t()) * Tensors.Number(forceScale / accelerationScale / 2);
        return (symmetric - identity * (symmetric.trace() / Tensors.Number(rank))).matrix_exp() - identity;
    }
}

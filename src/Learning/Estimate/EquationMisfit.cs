using LOpInf.Kernels;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>How far the estimated accelerations are from the model's, at the estimated states. It needs no simulation.</summary>
internal sealed class EquationMisfit : IMisfit<EquationMisfit>
{
    // An error that is smaller than this, relative to the accelerations, is rounding error and earns no more weight.
    private const double RoundingLevel = 1e-12;

    private readonly EquationErrorSettings settings;
    private readonly CompiledSystem system;
    private readonly Matrix<double> mass;
    private readonly Matrix<double> inverseMass;
    private readonly Vector<double> weights;

    // At the nodes in use.
    private readonly Kinematics motion;
    private readonly Matrix<double> errors;

    /// <param name="weights">Of the coordinates. Without them, one whose error is far above the others' counts for less.</param>
    public EquationMisfit(Ansatz ansatz, EquationErrorSettings settings, Vector<double>? weights = null)
    {
        Ansatz = ansatz;
        this.settings = settings;
        motion = Thinned(ansatz, settings);
        system = new CompiledSystem(ansatz.ToDynamics());
        mass = Operators.toMatrix(system.Dynamics.Mass);
        inverseMass = mass.Inverse();
        var forces = Forces.Of(system, Operators.flat(motion.Positions), Operators.flat(motion.Velocities));
        errors = motion.Accelerations + inverseMass * Operators.columns(ansatz.Rank, forces);

        var sizes = errors.RowNorms(2);
        var rounding = RoundingLevel * motion.Accelerations.FrobeniusNorm();
        this.weights = weights ?? 1 / (sizes + settings.MeanErrorFactor * sizes.Average() + rounding);
        Squares = Math.Pow(sizes.PointwiseMultiply(this.weights).L2Norm(), 2);
    }

    public Ansatz Ansatz { get; }

    public ParameterSet Parameters => Ansatz.Parameters;

    public bool IsLinear => Parameters.IsLinear;

    public double Squares { get; }

    public int ResidualCount => Ansatz.Rank * motion.Nodes;

    /// <summary>The geometric mean of the coordinates' errors, over that of their sizes: the same in any frame.</summary>
    public double Relative => Math.Exp((LogVolume(errors) - LogVolume(motion.Accelerations)) / Ansatz.Rank);

    public ForceResiduals ForceResiduals() => new(motion, -(mass * errors));

    public Linearisation<EquationMisfit> Linearise(WorkCounter work)
    {
        var rank = Ansatz.Rank;
        var unknowns = Ansatz.Unknowns;
        var restColumn = Parameters.OffsetOf<RestBlock>()!.Value;
        var width = SmallProduct.Padded(unknowns + 1);
        var weighting = (CreateMatrix.DenseOfDiagonalVector(weights) * inverseMass).ToRowMajorArray();
        var positions = Operators.flat(motion.Positions);
        var velocities = Operators.flat(motion.Velocities);
        var derivatives = new ForceDerivatives(Parameters, system.Dynamics);
        derivatives.Follow(positions, velocities, Operators.flat(motion.Accelerations - errors));

        // Moving the rest position moves every estimated position the other way.
        var stiffness = Ansatz.Rest is null ? null : Forces.StiffnessOf(system, positions, velocities);

        using var jacobian = new JacobianBuffer(ResidualCount, width);
        var forceRows = new double[rank * width];
        for (var node = 0; node < motion.Nodes; node++)
        {
            Array.Clear(forceRows);
            derivatives.Write(node, forceRows, width);
            for (var i = 0; i < rank && stiffness is not null; i++)
                for (var j = 0; j < rank; j++)
                    forceRows[i * width + restColumn + j] = -stiffness[(node * rank + i) * rank + j];

            var rows = jacobian.Rows(node * rank, rank);
            SmallProduct.Multiply(weighting, forceRows, rows, width);
            for (var i = 0; i < rank; i++)
                rows[i * width + unknowns] = weights[i] * errors.At(i, node);
        }
        work.AddEquationJacobian(motion.Nodes, rank, width);

        var normal = jacobian.Matrix.ColumnRange(0, unknowns + 1).Gram();
        work.AddGram(ResidualCount, unknowns + 1);
        return new(normal, (other, _) => new EquationMisfit(Ansatz with { Parameters = other }, settings, weights));
    }

    /// <summary>The frame's interior motion about the rest position, at as many nodes as the unknowns need.</summary>
    private static Kinematics Thinned(Ansatz ansatz, EquationErrorSettings settings)
    {
        var all = ansatz.Frame.Interior;
        var wanted = Math.Max(settings.MinNodes, settings.ResidualsPerUnknown * ansatz.Unknowns / ansatz.Rank);
        var thinned = all.Thinned(wanted);
        var rest = ansatz.Rest?.Values ?? new double[ansatz.Rank];
        return thinned with { Positions = thinned.Positions.MapIndexed((i, _, value) => value - rest[i], Zeros.Include) };
    }

    private static double LogVolume(Matrix<double> rows) =>
        rows.Transpose().QR().R.Diagonal().Sum(entry => Math.Log(Math.Abs(entry) + Numerical.Tiny));
}

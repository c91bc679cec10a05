using LOpInf.Kernels;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>The estimated accelerations less those of a model without trends, at some nodes.</summary>
internal sealed class EquationErrors
{
    private readonly Ansatz ansatz;
    private readonly CompiledSystem system;
    private readonly Matrix<double> mass;
    private readonly Matrix<double> inverseMass;

    /// <param name="estimated">In the frame's coordinates.</param>
    public EquationErrors(Ansatz ansatz, Kinematics estimated)
    {
        this.ansatz = ansatz;
        var rest = ansatz.Rest?.Values ?? new double[ansatz.Rank];
        Motion = estimated with { Positions = estimated.Positions.MapIndexed((i, _, value) => value - rest[i], Zeros.Include) };
        system = new CompiledSystem(ansatz.ToDynamics());
        mass = Operators.toMatrix(system.Dynamics.Mass);
        inverseMass = mass.Inverse();
        var forces = Forces.Of(system, Operators.flat(Motion.Positions), Operators.flat(Motion.Velocities));
        Errors = Motion.Accelerations + Dense.product(inverseMass, Operators.columns(ansatz.Rank, forces));
    }

    /// <summary>About the rest position.</summary>
    public Kinematics Motion { get; }

    /// <summary>Coordinates × nodes.</summary>
    public Matrix<double> Errors { get; }

    public Matrix<double> LackingForces => Dense.product(-mass, Errors);

    /// <summary>The Gram matrix of the weighted errors' Jacobian, with those errors as its last column.</summary>
    /// <param name="weights">Of the coordinates.</param>
    public MatrixView Normal(Vector<double> weights, WorkCounter work)
    {
        var rank = ansatz.Rank;
        var unknowns = ansatz.Unknowns;
        var restColumn = ansatz.Parameters.OffsetOf<RestBlock>()!.Value;
        var width = SmallProduct.Padded(unknowns + 1);
        var weighting = (CreateMatrix.DenseOfDiagonalVector(weights) * inverseMass).ToRowMajorArray();
        var balanced = Operators.flat(Motion.Accelerations - Errors);
        var motion = new MotionRows(Operators.flat(Motion.Positions), Operators.flat(Motion.Velocities), balanced, []);
        var derivatives = new ForceDerivatives(ansatz.Parameters, system.Dynamics, width);
        var forces = ansatz.Rest is null ? null : new LaneForces(system);

        using var jacobian = new JacobianBuffer(rank * Motion.Nodes, width);
        for (var node = 0; node < Motion.Nodes; node++)
        {
            if (node % Instants.Count == 0)
            {
                derivatives.MoveTo(motion, null, node);
                if (forces is not null)
                    AddRest(derivatives, forces, restColumn, width);
                derivatives.TakeApart();
            }

            var rows = jacobian.Rows(node * rank, rank);
            SmallProduct.Multiply(weighting, derivatives.At(node % Instants.Count), rows, width);
            for (var i = 0; i < rank; i++)
                rows[i * width + unknowns] = weights[i] * Errors.At(i, node);
        }
        work.AddEquationJacobian(Motion.Nodes, rank, width);
        work.AddGram(rank * Motion.Nodes, unknowns + 1);
        return jacobian.Matrix.Gram().Block(0, unknowns + 1, 0, unknowns + 1).Copy();
    }

    /// <summary>Moving the rest position moves every estimated position the other way.</summary>
    private void AddRest(ForceDerivatives derivatives, LaneForces forces, int column, int width)
    {
        var rank = ansatz.Rank;
        forces.MoveTo(derivatives.Position, derivatives.Velocity);
        var stiffness = forces.Stiffness();
        for (var i = 0; i < rank; i++)
            for (var j = 0; j < rank; j++)
                derivatives.InLanes[i * width + column + j] = 0 - stiffness[i * rank + j];
    }
}

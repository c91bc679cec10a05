using LOpInf.Kernels;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>How far the estimated accelerations are from the model's, at the estimated states. It needs no simulation.</summary>
internal sealed class EquationMisfit : Misfit<EquationMisfit>
{
    private const int ResidualsPerUnknown = 6;
    private const int EnoughNodes = 600;
    private const int MostSteps = 20;

    private readonly Dynamics dynamics;
    private readonly Matrix<double> inverseMass,
        forces,
        errors;
    private readonly Vector<double> weights;

    /// <summary>Without weights, a coordinate whose error is far above the others' counts for less.</summary>
    public EquationMisfit(Ansatz ansatz, Vector<double>? weights = null)
        : base(ansatz)
    {
        var (frame, rest) = (ansatz.Frame, ansatz.Rest);
        var available = frame.Motion[0].ColumnCount;
        var count = Math.Min(available, Math.Max(EnoughNodes, ResidualsPerUnknown * ansatz.Count / frame.Rank));

        // The golden ratio scatters the nodes, where a stride might meet the same phase of each period.
        int Node(int k) => count < available ? (int)((k + k * 0.6180339887 % 1) * available / count) : k;
        Motion =
        [
            .. frame.Motion.Select(
                (motion, order) =>
                    CreateMatrix.Dense(frame.Rank, count, (i, k) =>
                        motion.At(i, Node(k)) - (order == 0 && MovesWithRest ? rest[i] : 0)
                    )
            ),
        ];

        dynamics = ansatz.ToDynamics();
        inverseMass = Operators.toMatrix(dynamics.Mass).Inverse();
        forces = ForcesAt(Motion[0]);
        errors = Motion[2] + inverseMass * forces;
        var sizes = errors.RowNorms(2);
        this.weights = weights ?? 1 / (sizes + 2 * sizes.Average() + 1e-12 * Motion[2].FrobeniusNorm());
        (Squares, Count) = (Math.Pow(sizes.PointwiseMultiply(this.weights).L2Norm(), 2), frame.Rank * count);
    }

    /// <summary>Positions, velocities and accelerations at the nodes in use.</summary>
    public Matrix<double>[] Motion { get; }

    /// <summary>The geometric mean of the coordinates' errors, over that of their sizes: the same in any frame.</summary>
    public double Relative => Math.Exp((LogVolume(errors) - LogVolume(Motion[2])) / Motion[2].RowCount);

    public override bool IsDirect => Ansatz.Parts.All(part => part.IsLinear);

    private bool MovesWithRest => Ansatz.Frame.Grid.Data.Order == 0;

    /// <summary>Solves for all unknowns. The first step is the direct solve for those that enter linearly.</summary>
    public static Ansatz Solve(Ansatz ansatz, double caution)
    {
        var most = ansatz.Parts.All(part => part.IsLinear) ? (ansatz.Frame.EqualMasses ? 2 : 6) : MostSteps;
        var descent = new Descent<EquationMisfit>(new(ansatz), caution);
        for (var step = 0; step < most; step++)
        {
            var gain = descent.Step();
            if (gain < (step < 2 ? 1e-4 : 0.015))
                break;
            if (step == 0)
                descent = new(new(descent.Current.Ansatz), caution);
        }
        return descent.Current.Ansatz;
    }

    /// <summary>The force that the model lacks at each node.</summary>
    public Matrix<double> MissingForces() => -(Operators.toMatrix(dynamics.Mass) * errors);

    public override Linearised<EquationMisfit> Linearise()
    {
        int rank = Ansatz.Frame.Rank,
            unknowns = Ansatz.Count,
            width = Product.Padded(unknowns + 1),
            nodes = Motion[0].ColumnCount;
        var weighting = (CreateMatrix.DenseOfDiagonalVector(weights) * inverseMass).ToRowMajorArray();
        var (q, v, a) = (Operators.flat(Motion[0]), Operators.flat(Motion[1]), Operators.flat(Motion[2] - errors));
        var byRest = Enumerable
            .Range(0, MovesWithRest ? rank : 0)
            .Select(j =>
            {
                var nudge = 1e-6 * Ansatz.Frame.Sizes[j];
                return Operators.flat(
                    (forces - ForcesAt(Motion[0].MapIndexed((i, _, value) => i == j ? value + nudge : value, Zeros.Include)))
                        / nudge
                );
            })
            .ToArray();

        var (jacobian, rows) = (TorchSharp.torch.empty(Count, width, TorchSharp.torch.float64), new double[rank * width]);
        var all = jacobian.Span();
        for (var k = 0; k < nodes; k++)
        {
            Array.Clear(rows);
            Ansatz.Derivative(
                new State(q.AsSpan(k * rank, rank), v.AsSpan(k * rank, rank), a.AsSpan(k * rank, rank)),
                rows,
                width
            );
            for (var j = 0; j < byRest.Length; j++)
                for (var i = 0; i < rank; i++)
                    rows[i * width + j] = byRest[j][k * rank + i];
            var block = all.Slice(k * rank * width, rank * width);
            Product.Multiply(weighting, rows, block, width);
            for (var i = 0; i < rank; i++)
                block[i * width + unknowns] = weights[i] * errors.At(i, k);
        }
        Effort.Add(nodes * (3e3 + (rank + 20.0) * rank * width));
        return new(Dense.Gram(jacobian.narrow(1, 0, unknowns + 1)), (other, _) => new EquationMisfit(other, weights));
    }

    private static double LogVolume(Matrix<double> motion) =>
        motion.Transpose().QR().R.Diagonal().Sum(entry => Math.Log(Math.Abs(entry) + 1e-300));

    private Matrix<double> ForcesAt(Matrix<double> positions) =>
        Operators.columns(dynamics.Size, Forces.Of(dynamics, Operators.flat(positions), Operators.flat(Motion[1])));
}

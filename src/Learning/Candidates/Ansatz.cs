using System.Numerics.Tensors;
using LOpInf.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>The half axes of the guard's ellipsoids, as multiples of the recorded motion.</summary>
internal readonly record struct GuardRadii(double Position, double Velocity);

/// <summary>A model while it is being learned: the form of its equations in a frame, with values for the unknowns.</summary>
/// <param name="Parameters">Exactly one of its blocks is a <see cref="RestBlock"/>.</param>
internal sealed record Ansatz(ModalFrame Frame, ParameterSet Parameters, GuardRadii GuardRadii)
{
    public int Rank => Frame.Rank;

    public int Unknowns => Parameters.Count;

    /// <summary>The blocks that the search added, in that order.</summary>
    public ParameterBlock[] TermBlocks => [.. Parameters.Blocks.Where(block => block.Option is not null)];

    public TermOption[] Terms => [.. TermBlocks.Select(block => block.Option!)];

    /// <summary>The offset of what is measured, in the frame's coordinates.</summary>
    public double[] Rest => Parameters.Blocks.OfType<RestBlock>().Single().Values;

    /// <summary>The place of the first of <see cref="Rest"/> among the unknowns.</summary>
    public int RestIndex => Parameters.Layout().Single(at => at.Block is RestBlock).Offset;

    /// <summary>
    /// Whether the offset is that of the positions. Otherwise it is a bias of the sensors, which moves no state.
    /// </summary>
    public bool RestShiftsPositions => Frame.MeasuredOrder == 0;

    /// <summary>What is measured at rest, in the coordinates of the basis.</summary>
    public Vector<double> RestInBasis => (RestShiftsPositions ? 1 : 0) * Frame.Centre + Frame.Shapes * CreateVector.Dense(Rest);

    /// <summary>The position and then the velocity at a node, as the data suggests them.</summary>
    public double[] EstimatedState(int record, int node)
    {
        var state = Frame.States[record].Column(node).ToArray();
        if (RestShiftsPositions)
            TensorPrimitives.Subtract<double>(state.AsSpan(0, Rank), Rest, state);
        return state;
    }

    public Ansatz Adding(ParameterBlock block) => this with { Parameters = new([.. Parameters.Blocks, block]) };

    public Ansatz Without(ParameterBlock block) =>
        this with
        {
            Parameters = new([.. Parameters.Blocks.Where(other => !ReferenceEquals(other, block))]),
        };

    public Dynamics ToDynamics()
    {
        var zero = BandMatrix.Diagonal(Rank, 0);
        var dynamics = new Dynamics(BandMatrix.Diagonal(Rank, 1), zero, zero, []);
        foreach (var block in Parameters.Blocks)
            dynamics = block.AddTo(dynamics);
        if (dynamics.Terms.Count == 0)
            return dynamics;

        static double[] HalfAxes(Scaling scaling, double radius) => [.. scaling.Factors.Select(factor => radius / factor)];
        var guard = new Guard(HalfAxes(Frame.Position, GuardRadii.Position), HalfAxes(Frame.Velocity, GuardRadii.Velocity));
        return dynamics with { Guard = guard };
    }
}

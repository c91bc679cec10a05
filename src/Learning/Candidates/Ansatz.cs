using System.Numerics.Tensors;
using LOpInf.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>The half axes of the guard's ellipsoids, as multiples of the recorded motion.</summary>
internal readonly record struct GuardRadii(double Position, double Velocity);

/// <summary>A model while it is being learned: the form of its equations in a frame, with values for the unknowns.</summary>
/// <param name="Parameters">With a <see cref="RestBlock"/> in a projected frame, or else a <see cref="ModesBlock"/>.</param>
internal sealed record Ansatz(ModalFrame Frame, ParameterSet Parameters, GuardRadii GuardRadii)
{
    public int Rank => Frame.Rank;

    public int Unknowns => Parameters.Count;

    public int MemorySize => Parameters.Blocks.Sum(block => block.MemorySize);

    /// <summary>Of the position, the velocity and the memory together.</summary>
    public int StateSize => 2 * Rank + MemorySize;

    /// <summary>The blocks that the search added, in that order.</summary>
    public ParameterBlock[] TermBlocks => [.. Parameters.Blocks.Where(block => block.Option is not null)];

    public TermOption[] Terms => [.. TermBlocks.Select(block => block.Option!)];

    /// <summary>Null in a projected frame.</summary>
    public ModesBlock? Modes => Parameters.Blocks.OfType<ModesBlock>().SingleOrDefault();

    public bool HasNonlinearForces => Parameters.Blocks.Any(block => block.IsNonlinearForce);

    /// <summary>Whether each mode moves on its own, so that its motion is known in closed form.</summary>
    public bool IsUncoupled => Modes is not null && !HasNonlinearForces;

    /// <summary>The rest position in the frame's coordinates. Null where the estimated states do not depend on it.</summary>
    public RestBlock? Rest => Parameters.Blocks.OfType<RestBlock>().SingleOrDefault(rest => rest.ShiftsPositions);

    /// <summary>A first model, all of whose blocks may change with the parameters.</summary>
    public static Ansatz Of(ModalFrame frame, IEnumerable<ParameterBlock> blocks, GuardRadii radii) =>
        new(frame, new([.. blocks.Select(block => TrendBlock.AttachedTo(block, frame.Trends))]), radii);

    /// <summary>The model without trends at each setting. With trends, its own equations are the mean over the ranges.</summary>
    public Ansatz[] AtSettings() => [.. Frame.Trends.AtSettings.Select(at => this with { Parameters = Parameters.At(at) })];

    /// <summary>The normal equations of all unknowns, from those of the model at each setting.</summary>
    public MatrixView NormalFrom(IEnumerable<MatrixView> ofSettings)
    {
        var sum = new MatrixView(Unknowns + 1, Unknowns + 1);
        foreach (var (normal, polynomials) in ofSettings.Zip(Frame.Trends.AtSettings))
            sum.Add(Parameters.NormalFrom(normal, polynomials));
        return sum;
    }

    public Ansatz WithTrendsUpTo(int degree) =>
        this with
        {
            Parameters = new([.. Parameters.Blocks.Select(block => block.WithTrendsUpTo(degree))]),
        };

    /// <summary>The position and then the velocity at a node, as the data suggests them.</summary>
    public double[] EstimatedState(int record, int node)
    {
        var state = Mechanics.Operators.flat(Frame.States[record]).AsSpan(2 * Rank * node, 2 * Rank).ToArray();
        if (Rest?.At(Frame.Trends.AtSettings[Frame.Settings[record]]) is { } rest)
            TensorPrimitives.Subtract<double>(state.AsSpan(0, Rank), rest.Values, state);
        return state;
    }

    public Observation ToObservation()
    {
        var nothing = new Observation([], CreateVector.Dense<double>(0), CreateMatrix.Dense<double>(0, Rank));
        return Parameters.Blocks.OfType<ObservationBlock>().Aggregate(nothing, (observation, block) => block.AddTo(observation));
    }

    public Ansatz Replacing(ParameterBlock block, ParameterBlock by) =>
        this with
        {
            Parameters = new([.. Parameters.Blocks.Select(other => ReferenceEquals(other, block) ? by : other)]),
        };

    public Ansatz Adding(ParameterBlock block) =>
        this with
        {
            Parameters = new([.. Parameters.Blocks, TrendBlock.AttachedTo(block, Frame.Trends)]),
        };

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

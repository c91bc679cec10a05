using System.Runtime.CompilerServices;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>
/// The exact derivatives of the force by all unknowns, at some <see cref="Instants"/> of a motion. Each block gives its own as if
/// there were no guard, and the chain rule through the guard is added here.
/// </summary>
internal sealed class ForceDerivatives
{
    private readonly (ParameterBlock Block, int Offset)[] blocks;
    private readonly Dynamics dynamics;
    private readonly int rank;
    private readonly int width;
    private readonly int? delayColumn;
    private readonly double[] positionMetric;
    private readonly double[] velocityMetric;

    // F alone, with no guard. Null where the model has no F.
    private readonly LaneForces? dissipation;

    private readonly AlignedBuffer derivatives;
    private readonly AlignedBuffer byInstant;

    // The position, the velocity and the acceleration, and then the first two as the guard draws them back.
    private readonly AlignedBuffer state;
    private readonly AlignedBuffer inputs;
    private readonly AlignedBuffer inputRates;

    /// <param name="dynamics">What the parameters make.</param>
    /// <param name="width">Of a row of derivatives, which may have room for more than the unknowns.</param>
    public ForceDerivatives(ParameterSet parameters, Dynamics dynamics, int width)
    {
        this.dynamics = dynamics;
        this.width = width;
        blocks = [.. parameters.Layout()];
        rank = dynamics.Size;
        delayColumn = parameters.OffsetOf<InputDelayBlock>();
        positionMetric = dynamics.PositionMetric;
        velocityMetric = dynamics.VelocityMetric;
        derivatives = AlignedBuffer.OfLanes(rank * width);
        byInstant = AlignedBuffer.OfLanes(rank * width);
        state = AlignedBuffer.OfLanes(5 * rank);
        inputs = AlignedBuffer.OfLanes(dynamics.Inputs);
        inputRates = AlignedBuffer.OfLanes(dynamics.Inputs);

        Term[] dampers = [.. dynamics.Terms.Where(term => term.ActsOn == Variable.Velocity)];
        var zero = BandMatrix.Diagonal(rank, 0);
        if (dynamics.Guard is not null && dampers.Length > 0)
            dissipation = new LaneForces(new CompiledSystem(new Dynamics(dynamics.Mass, zero, zero, dampers)));
    }

    public Span<Lane512> Position => Part(0);

    public Span<Lane512> Velocity => Part(1);

    /// <summary>That of force i by unknown k lies at i · width + k. A caller may add to them.</summary>
    public Span<Lane512> InLanes => derivatives.Lanes;

    /// <summary>Finds them at the instants from a row of a motion on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(MotionRows run, ShotInputs? driving, int firstRow)
    {
        for (var order = 0; order <= 2; order++)
            Instants.FromRows(run.Signal(order), firstRow, Part(order));
        var input = inputs.Lanes[..(driving?.Count ?? 0)];
        Instants.FromRows(driving?.Values ?? [], firstRow, input);

        var ofPosition = new Retraction(positionMetric, Position, drawn: Part(3));
        var ofVelocity = new Retraction(velocityMetric, Velocity, drawn: Part(4));
        var motion = new Instants(Position, Velocity, Part(2), input);
        var drawn = new Instants(Part(3), Part(4), Part(2), input);
        var passiveBend = PassiveBend(ofVelocity, drawn);

        InLanes.Clear();
        foreach (var (block, offset) in blocks)
        {
            var rows = InLanes[offset..];
            var guarded = block.GuardedVariable;
            block.Derivative(guarded is null ? motion : drawn, rows, width);
            if (guarded == Variable.Position && !ofPosition.IsInside)
                Transform(rows, block.Count, ofPosition.Factor, ofPosition.Bend, positionMetric, Position);
            if (guarded == Variable.Velocity && !ofVelocity.IsInside)
                Transform(rows, block.Count, ofVelocity.Factor, ofVelocity.Bend, velocityMetric, Velocity);
            if (!Lane512.AllAtMost(0, passiveBend) && block.IsDamping)
                Transform(rows, block.Count, 1, passiveBend, velocityMetric, Velocity);
        }

        if (delayColumn is { } column && driving is { Count: > 0 })
        {
            var rates = inputRates.Lanes;
            Instants.FromRows(driving.Rates, firstRow, rates);
            for (var i = 0; i < rank; i++)
                for (var j = 0; j < rates.Length; j++)
                    InLanes[i * width + column] += dynamics.InputMatrix[i * rates.Length + j] * rates[j];
        }
    }

    /// <summary>Makes them ready for <see cref="At"/>.</summary>
    public void TakeApart() => Instants.ToRows(InLanes, byInstant.Values);

    /// <summary>Rank × width, at one of the instants.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> At(int instant) => byInstant.Values.Slice(instant * rank * width, rank * width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Lane512> Part(int number) => state.Lanes.Slice(number * rank, rank);

    /// <summary>
    /// Where C and F together would add energy, the guard brings their power to zero by this bend. Elsewhere it is zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lane512 PassiveBend(in Retraction ofVelocity, in Instants drawn)
    {
        if (dissipation is null)
            return default;
        dissipation.MoveTo(drawn.Position, drawn.Velocity);
        var forces = dissipation.Force();
        var velocity = Velocity;
        Lane512 own = default;
        for (var i = 0; i < rank; i++)
            own += forces[i] * velocity[i];
        own *= ofVelocity.RadialSlope;
        if (Lane512.AllAtMost(0, own))
            return default;

        var power = own;
        for (var i = 0; i < rank; i++)
            for (var j = 0; j < rank; j++)
                power += dynamics.Damping[i, j] * velocity[i] * velocity[j];
        return Lane512.IfAtMost(0, own, 0, Lane512.IfAtMost(0, power, 0, -1 / ofVelocity.Square));
    }

    /// <summary>Multiplies each of some columns by factor · I + bend · (metric ∘ x) xᵀ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transform(Span<Lane512> rows, int columns, Lane512 factor, Lane512 bend, double[] metric, Span<Lane512> x)
    {
        for (var k = 0; k < columns; k++)
        {
            Lane512 along = default;
            for (var i = 0; i < x.Length; i++)
                along += x[i] * rows[i * width + k];
            for (var i = 0; i < x.Length; i++)
                rows[i * width + k] = factor * rows[i * width + k] + bend * along * (metric[i] * x[i]);
        }
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>
/// Follows the derivatives of one joint's memory along a trajectory. In a step, its pull changes with the new stretch, which adds
/// to the tangent stiffness. It also changes with the joint's unknowns and with its past, which add to the force's derivative.
/// </summary>
internal sealed class JointSensitivity
{
    // The parts are smooth in the unknowns, which are of order one, so central differences over this are exact to ten digits.
    private const double Nudge = 1e-5;

    // A part's slopes in a step: of its new memory by the old one and by the travel, of its pull by that memory, and then of the
    // new memory by each unknown of the shape.
    private const int ByMemory = 0;
    private const int ByTravel = 1;
    private const int OfPull = 2;
    private const int ByShape = 3;

    private readonly JointBlock joint;
    private readonly double[] direction;
    private readonly JointPlace place;
    private readonly int width;
    private readonly int shapeSize;

    // For each part, the law's coefficients. For each unknown of the shape, their derivatives by it.
    private readonly double[][] parts;
    private readonly double[][][] partsByShape;

    // At the instants under way: the parts' slopes, and the position and all of z one step before.
    private readonly AlignedBuffer slopes;
    private readonly AlignedBuffer positionBefore;
    private readonly AlignedBuffer memoryBefore;

    // Rows of derivatives at the last step: of the stretch, and of each part's memory but for what it has from that stretch.
    private readonly AlignedBuffer ofStretch;
    private readonly AlignedBuffer ofMemories;
    private readonly AlignedBuffer ofPull;

    // For each part, how its memory followed that stretch.
    private readonly double[] following;

    /// <param name="width">Of a row of derivatives.</param>
    public JointSensitivity(JointBlock joint, JointPlace place, int width)
    {
        this.joint = joint;
        this.place = place;
        this.width = width;
        direction = joint.Direction;
        var shape = joint.Shape;
        shapeSize = shape.Length;
        parts = joint.Profile.Parts(shape);
        partsByShape = [.. shape.Select((_, unknown) => Differentiated(joint.Profile, shape, unknown))];
        slopes = AlignedBuffer.OfLanes(parts.Length * (ByShape + shapeSize));
        positionBefore = AlignedBuffer.OfLanes(direction.Length);
        memoryBefore = AlignedBuffer.OfLanes(place.Memories);
        ofStretch = new AlignedBuffer(width);
        ofMemories = new AlignedBuffer(parts.Length * width);
        ofPull = new AlignedBuffer(width);
        following = new double[parts.Length];
    }

    public void Start()
    {
        Array.Clear(following);
        ofStretch.Values.Clear();
        ofMemories.Values.Clear();
        for (var part = 0; part < parts.Length; part++)
            ofMemories.Values[part * width + place.StartingMemory + part] = 1;
    }

    /// <summary>
    /// Adds what is known from the motion alone, at the instants from a row on, to the force's derivatives and to the tangent.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(Trajectory run, int row, ForceDerivatives derivatives, Span<Lane512> stiffness)
    {
        Instants.FromRows(run.Positions, row - 1, positionBefore.Lanes);
        Instants.FromRows(run.Memories, row - 1, memoryBefore.Lanes);
        var position = derivatives.Position;
        var travel = StretchAt(position) - StretchAt(positionBefore.Lanes);

        // Of the pull, by the direction and then by the shape.
        var rank = direction.Length;
        Span<Lane512> gradient = stackalloc Lane512[rank + shapeSize];
        Dual<Lane512> pull = default;
        for (var part = 0; part < parts.Length; part++)
            pull += MovePart(part, travel, beginsWithStart: row == 0, gradient[rank..]);
        for (var i = 0; i < rank; i++)
            gradient[i] = joint.Scaling.Factors[i] * pull.Slope * position[i];

        var unit = joint.Scaling.EnergyUnit;
        for (var i = 0; i < rank; i++)
        {
            var force = derivatives.InLanes.Slice(i * width + place.Unknown, gradient.Length);
            for (var k = 0; k < force.Length; k++)
                force[k] += unit * direction[i] * gradient[k];
            force[i] += unit * joint.Scaling.Factors[i] * pull.Value;
            for (var j = 0; j < rank; j++)
                stiffness[i * rank + j] += unit * direction[i] * direction[j] * pull.Slope;
        }
    }

    /// <summary>Takes the memory's derivatives through a step, and adds their part to the force's (rank × width).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddHistory(int instant, Span<double> force)
    {
        var stretch = ofStretch.Lanes;
        var pull = ofPull.Lanes;
        var slopeCount = ByShape + shapeSize;
        for (var part = 0; part < parts.Length; part++)
        {
            var slope = slopes.Values[(part * slopeCount * Instants.Count + instant)..];
            var byMemory = slope[ByMemory * Instants.Count];
            var byTravel = slope[ByTravel * Instants.Count];
            Lane512 byLastStretch = byMemory * following[part] - byTravel;
            Lane512 ofItsPull = slope[OfPull * Instants.Count];
            following[part] = byTravel;

            var memory = ofMemories.Lanes.Slice(part * stretch.Length, stretch.Length);
            for (var k = 0; k < stretch.Length; k++)
            {
                var moved = Lane512.MultiplyAdd(byLastStretch, stretch[k], byMemory * memory[k]);
                memory[k] = moved;
                pull[k] = part == 0 ? ofItsPull * moved : Lane512.MultiplyAdd(ofItsPull, moved, pull[k]);
            }

            var byShape = ofMemories.Values.Slice(part * width + place.Unknown + direction.Length, shapeSize);
            for (var k = 0; k < byShape.Length; k++)
                byShape[k] += slope[(ByShape + k) * Instants.Count];
        }

        var rows = MemoryMarshal.Cast<double, Lane512>(force);
        for (var i = 0; i < direction.Length; i++)
        {
            Lane512 spread = joint.Scaling.EnergyUnit * direction[i];
            for (var k = 0; k < pull.Length; k++)
                rows[i * pull.Length + k] = Lane512.MultiplyAdd(spread, pull[k], rows[i * pull.Length + k]);
        }
    }

    /// <param name="ofPositions">The derivatives of the position at the row, as rank × width.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Complete(Trajectory run, int row, ReadOnlySpan<double> ofPositions)
    {
        var rank = direction.Length;
        var values = ofStretch.Values;
        SmallProduct.Multiply(direction, ofPositions, values, width);
        for (var i = 0; i < rank; i++)
            values[place.Unknown + i] += joint.Scaling.Factors[i] * run.Positions[row * rank + i];
    }

    private static double[][] Differentiated(JointProfile profile, double[] shape, int unknown)
    {
        double[][] Nudged(double by) => profile.Parts([.. shape.Select((value, k) => k == unknown ? value + by : value)]);
        static double[] Slopes(double[] above, double[] below) => [.. above.Zip(below, (a, b) => (a - b) / (2 * Nudge))];
        return [.. Nudged(Nudge).Zip(Nudged(-Nudge), Slopes)];
    }

    /// <summary>Writes a part's slopes, and returns its pull with that one's slope by the new stretch.</summary>
    /// <param name="pullByShape">Where it adds the derivatives of its pull.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Dual<Lane512> MovePart(int part, in Lane512 travel, bool beginsWithStart, Span<Lane512> pullByShape)
    {
        var law = joint.Profile.Law;
        var coefficients = parts[part];
        var memory = memoryBefore.Lanes[place.Memory + part];
        var moved = law.NextMemoryBy(Law.ByMemory, travel, memory, coefficients);
        var pull = law.ForceBy(Law.ByMemory, default, moved.Value, coefficients);
        var stepped = Instants.Stepped(beginsWithStart);

        var slope = slopes.Lanes.Slice(part * (ByShape + shapeSize), ByShape + shapeSize);
        slope[ByMemory] = moved.Slope;
        slope[ByTravel] = stepped * law.NextMemoryBy(Law.ByStretch, travel, memory, coefficients).Slope;
        slope[OfPull] = pull.Slope;
        slope[ByShape..].Clear();
        for (var c = 0; c < coefficients.Length; c++)
        {
            var ofMemory = law.NextMemoryBy(c, travel, memory, coefficients).Slope;
            var ofItsPull = law.ForceBy(c, default, moved.Value, coefficients).Slope + pull.Slope * ofMemory;
            for (var k = 0; k < shapeSize; k++)
            {
                Lane512 factor = partsByShape[k][part][c];
                slope[ByShape + k] += factor * ofMemory;
                pullByShape[k] += factor * ofItsPull;
            }
        }
        return new(pull.Value, pull.Slope * slope[ByTravel]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lane512 StretchAt(ReadOnlySpan<Lane512> position)
    {
        Lane512 stretch = default;
        for (var i = 0; i < direction.Length; i++)
            stretch += direction[i] * position[i];
        return stretch;
    }
}

/// <summary>Where a joint lies among the columns of the derivatives, and in z.</summary>
/// <param name="Unknown">The column of its first unknown.</param>
/// <param name="StartingMemory">The column of its first entry of the starting z.</param>
/// <param name="Memory">The place of that entry in z.</param>
/// <param name="Memories">The length of z.</param>
internal readonly record struct JointPlace(int Unknown, int StartingMemory, int Memory, int Memories);

using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LOpInf.Kernels;
using Slopes = LOpInf.Kernels.Dual<LOpInf.Kernels.Lane256>;

namespace LOpInf.Learning;

/// <summary>
/// Follows the derivatives of one joint's memory along a trajectory. In a step, its pull changes with the new stretch, which adds
/// to the tangent stiffness, and with all that is known before the step, which adds to the force's own derivative.
/// </summary>
internal sealed class JointSensitivity
{
    // The parts are smooth in the unknowns, which are of order one, so central differences over this are exact to ten digits.
    private const double Nudge = 1e-5;

    // The lanes of the slopes by the motion.
    private const int ByMemory = 0;
    private const int ByStretch = 1;
    private const int ByLastStretch = 2;

    private readonly JointBlock joint;
    private readonly double[] direction;
    private readonly JointPlace place;

    // For each part, its coefficients without slopes, and with those by the unknowns of the shape.
    private readonly Slopes[][] constants;
    private readonly Slopes[][] shaped;

    // Rows of derivatives: of each part's memory, of the stretch, and of the pull as far as it is known before a step.
    private readonly double[][] ofMemories;
    private readonly double[] ofStretch;
    private readonly double[] ofPull;

    // For each part, how its memory follows the new stretch in the step under way.
    private readonly double[] following;

    /// <param name="width">Of a row of derivatives.</param>
    public JointSensitivity(JointBlock joint, JointPlace place, int width)
    {
        this.joint = joint;
        this.place = place;
        direction = joint.Direction;
        shaped = ShapedParts(joint.Profile, joint.Shape);
        constants = [.. shaped.Select(part => Array.ConvertAll(part, one => new Slopes(one.Value, default)))];
        ofMemories = [.. shaped.Select(_ => new double[width])];
        ofStretch = new double[width];
        ofPull = new double[width];
        following = new double[shaped.Length];
    }

    /// <summary>
    /// Adds its part of the step to a row to the force's derivatives (rank × width) and to the tangent stiffness.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin(Trajectory run, int row, Span<double> force, Span<double> stiffness)
    {
        var rank = direction.Length;
        var width = ofPull.Length;
        if (row == 0)
            Reset();

        var (pull, slope) = MoveParts(run, row);
        var position = run.Positions.AsSpan(row * rank, rank);
        for (var i = 0; i < rank; i++)
            ofPull[place.Unknown + i] += slope * joint.Scaling.Factors[i] * position[i];

        var unit = joint.Scaling.EnergyUnit;
        for (var i = 0; i < rank; i++)
        {
            Products.AddMultiple(force.Slice(i * width, width), unit * direction[i], ofPull);
            force[i * width + place.Unknown + i] += unit * joint.Scaling.Factors[i] * pull;
            Products.AddMultiple(stiffness.Slice(i * rank, rank), unit * slope * direction[i], direction);
        }
    }

    /// <param name="ofPositions">The derivatives of the position at the row, as rank × width.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Complete(Trajectory run, int row, ReadOnlySpan<double> ofPositions)
    {
        var rank = direction.Length;
        Array.Clear(ofStretch);
        for (var i = 0; i < rank; i++)
        {
            Products.AddMultiple(ofStretch, direction[i], ofPositions.Slice(i * ofStretch.Length, ofStretch.Length));
            ofStretch[place.Unknown + i] += joint.Scaling.Factors[i] * run.Positions[row * rank + i];
        }
        for (var part = 0; part < following.Length; part++)
            Products.AddMultiple(ofMemories[part], following[part], ofStretch);
    }

    private static Slopes[][] ShapedParts(JointProfile profile, double[] shape)
    {
        double[][] Nudged(int unknown, double by) =>
            profile.Parts([.. shape.Select((value, k) => k == unknown ? value + by : value)]);
        var above = shape.Select((_, unknown) => Nudged(unknown, Nudge)).ToArray();
        var below = shape.Select((_, unknown) => Nudged(unknown, -Nudge)).ToArray();
        Slopes WithSlopes(double value, int part, int k)
        {
            var slopes = new double[Lane256.Width];
            for (var unknown = 0; unknown < shape.Length; unknown++)
                slopes[unknown] = (above[unknown][part][k] - below[unknown][part][k]) / (2 * Nudge);
            return new Slopes(value, new Lane256(Vector256.Create(slopes)));
        }

        return [.. profile.Parts(shape).Select((row, part) => row.Select((value, k) => WithSlopes(value, part, k)).ToArray())];
    }

    private static Slopes Varied(double value, int lane) => new(value, new Lane256(Vector256<double>.Zero.WithElement(lane, 1)));

    private void Reset()
    {
        foreach (var (part, ofMemory) in ofMemories.Index())
        {
            Array.Clear(ofMemory);
            ofMemory[place.StartingMemory + part] = 1;
        }
    }

    /// <summary>
    /// Takes each part's derivatives through a step, but for the new stretch. Returns the pull, and its slope by that stretch.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Pull, double Slope) MoveParts(Trajectory run, int row)
    {
        var law = joint.Profile.Law;
        var before = Math.Max(0, row - 1);
        var stretch = Varied(StretchAt(run, row), ByStretch);
        var travel = row == 0 ? default : stretch - Varied(StretchAt(run, before), ByLastStretch);
        var memories = run.Memories.AsSpan(before * place.Memories + place.Memory, following.Length);
        var firstOfShape = place.Unknown + direction.Length;

        Array.Clear(ofPull);
        Slopes pull = default;
        for (var part = 0; part < following.Length; part++)
        {
            var moved = law.NextMemory(Varied(memories[part], ByMemory), travel, constants[part]);
            var own = law.Force(new(stretch, default, moved), constants[part]);
            var reshaped = law.NextMemory(memories[part], new Slopes(travel.Value, default), shaped[part]);
            var ownReshaped = law.Force(new(new Slopes(stretch.Value, default), default, reshaped), shaped[part]);

            var ofMemory = ofMemories[part];
            Products.AddMultiple(ofPull, own.Slope.Values[ByMemory], ofMemory);
            TensorPrimitives.Multiply(ofMemory, moved.Slope.Values[ByMemory], ofMemory);
            Products.AddMultiple(ofMemory, moved.Slope.Values[ByLastStretch], ofStretch);
            for (var k = 0; k < joint.Profile.Priors.Length; k++)
            {
                ofPull[firstOfShape + k] += ownReshaped.Slope.Values[k];
                ofMemory[firstOfShape + k] += reshaped.Slope.Values[k];
            }
            following[part] = moved.Slope.Values[ByStretch];
            pull += own;
        }
        Products.AddMultiple(ofPull, pull.Slope.Values[ByLastStretch], ofStretch);
        return (pull.Value.Values[0], pull.Slope.Values[ByStretch]);
    }

    private double StretchAt(Trajectory run, int row) =>
        TensorPrimitives.Dot<double>(direction, run.Positions.AsSpan(row * direction.Length, direction.Length));
}

/// <summary>Where a joint lies among the columns of the derivatives, and in z.</summary>
/// <param name="Unknown">The column of its first unknown.</param>
/// <param name="StartingMemory">The column of its first entry of the starting z.</param>
/// <param name="Memory">The place of that entry in z.</param>
/// <param name="Memories">The length of z.</param>
internal readonly record struct JointPlace(int Unknown, int StartingMemory, int Memory, int Memories);

using System.Runtime.CompilerServices;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>
/// The derivatives obey the same Newmark steps as the motion does, with the tangents of the forces, so all of them together
/// cost one matrix product a step. Its factors follow from the motion, for several <see cref="Instants"/> at once.
/// </summary>
internal sealed class NewmarkSensitivity : Sensitivity
{
    private readonly ForceDerivatives derivatives;
    private readonly LaneForces forces;
    private readonly NewmarkGains gains;
    private readonly JointSensitivity[] joints;
    private readonly bool hasConstantGains;
    private readonly int rank;
    private readonly int lanesPerPart;

    // Those of the position, the velocity and the acceleration, one after the other.
    private readonly AlignedBuffer state;

    public NewmarkSensitivity(Ansatz ansatz, CompiledSystem system) : base(ansatz)
    {
        derivatives = new ForceDerivatives(ansatz.Parameters, system.Dynamics, Width);
        rank = system.Dynamics.Size;
        joints = [.. JointsOf(ansatz)];
        Term[] memoryless = [.. system.Dynamics.Terms.Where(term => term.MemorySize == 0)];
        forces = new LaneForces(joints is [] ? system : new CompiledSystem(system.Dynamics with { Terms = memoryless }));
        gains = new NewmarkGains(system.Dynamics.Mass);
        hasConstantGains = system.Layout.IsLinear;
        lanesPerPart = rank * Width / Lane512.Width;
        state = new AlignedBuffer(3 * rank * Width);
    }

    public override ReadOnlySpan<double> Of(int order) => state.Values.Slice(order * rank * Width, rank * Width);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(Trajectory run, ShotInputs inputs, int row, NewmarkStep step)
    {
        var instant = row % Instants.Count;
        if (instant == 0)
            MoveTo(run, inputs, row, step);
        if (row == 0)
            Start();
        else
            Predict(step);

        var force = derivatives.At(instant);
        foreach (var joint in joints)
            joint.AddHistory(instant, force);
        var values = state.Values;
        SmallProduct.Multiply(gains.At(instant), values[..(2 * force.Length)], force, values[(2 * force.Length)..], Width);
        if (row > 0)
            Correct(step);
        foreach (var joint in joints)
            joint.Complete(run, row, values[..force.Length]);
    }

    public override void Resume(Trajectory run, ShotInputs inputs, NewmarkStep step) => MoveTo(run, inputs, 0, step);

    private IEnumerable<JointSensitivity> JointsOf(Ansatz ansatz)
    {
        var memory = 0;
        foreach (var (block, offset) in ansatz.Parameters.Layout())
        {
            var place = new JointPlace(offset, StateColumn + 2 * ansatz.Rank + memory, memory, ansatz.MemorySize);
            if (block is JointBlock joint)
                yield return new JointSensitivity(joint, place, Width);
            memory += block.MemorySize;
        }
    }

    /// <summary>Finds the factors of the steps to the instants from a row on.</summary>
    private void MoveTo(Trajectory run, ShotInputs inputs, int row, in NewmarkStep step)
    {
        derivatives.MoveTo(run, inputs, row);

        // Constant gains still change once, from the start to the first step.
        if (!hasConstantGains || row <= Instants.Count)
        {
            forces.MoveTo(derivatives.Position, derivatives.Velocity);
            var stiffness = forces.Stiffness();
            foreach (var joint in joints)
                joint.MoveTo(run, row, derivatives, stiffness);
            gains.SetStiffness(stiffness);
            gains.SetDamping(forces.Damping());
            gains.Solve(step, beginsWithStart: row == 0);
        }
        derivatives.TakeApart();
    }

    private void Start()
    {
        var values = state.Values;
        values.Clear();
        for (var i = 0; i < 2 * rank; i++)
            values[i * Width + StateColumn + i] = 1;
        foreach (var joint in joints)
            joint.Start();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Predict(in NewmarkStep step)
    {
        var accelerations = Part(2);
        var positions = Part(0)[..accelerations.Length];
        var velocities = Part(1)[..accelerations.Length];
        Lane512 length = step.Length;
        Lane512 ahead = step.Length * step.Length / 2 - step.PositionGain;
        Lane512 velocityGain = step.VelocityGain;
        for (var k = 0; k < accelerations.Length; k++)
        {
            positions[k] = Lane512.MultiplyAdd(ahead, accelerations[k], Lane512.MultiplyAdd(length, velocities[k], positions[k]));
            velocities[k] = Lane512.MultiplyAdd(velocityGain, accelerations[k], velocities[k]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Correct(in NewmarkStep step)
    {
        var accelerations = Part(2);
        var positions = Part(0)[..accelerations.Length];
        var velocities = Part(1)[..accelerations.Length];
        Lane512 positionGain = step.PositionGain;
        Lane512 velocityGain = step.VelocityGain;
        for (var k = 0; k < accelerations.Length; k++)
        {
            positions[k] = Lane512.MultiplyAdd(positionGain, accelerations[k], positions[k]);
            velocities[k] = Lane512.MultiplyAdd(velocityGain, accelerations[k], velocities[k]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Lane512> Part(int order) => state.Lanes.Slice(order * lanesPerPart, lanesPerPart);
}

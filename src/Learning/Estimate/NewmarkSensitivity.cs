using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>
/// The derivatives obey the same Newmark steps as the motion does, with the tangents of the forces, so all of them together
/// cost one matrix product a step.
/// </summary>
internal sealed class NewmarkSensitivity : Sensitivity
{
    private readonly ForceDerivatives derivatives;
    private readonly ForceTangents tangents;
    private readonly JointSensitivity[] joints;
    private readonly double[] mass;
    private readonly double[] stiffness;
    private readonly int rank;

    // Position, velocity and the force's own derivative lie one after the other, so that one product takes all three.
    private readonly double[] stacked;
    private readonly double[] accelerations;
    private readonly double[] elimination;
    private readonly double[] gains;

    public NewmarkSensitivity(Ansatz ansatz, CompiledSystem system) : base(ansatz)
    {
        derivatives = new ForceDerivatives(ansatz.Parameters, system.Dynamics);
        rank = system.Dynamics.Size;
        joints = [.. JointsOf(ansatz)];
        Term[] memoryless = [.. system.Dynamics.Terms.Where(term => term.MemorySize == 0)];
        tangents = new ForceTangents(joints is [] ? system : new CompiledSystem(system.Dynamics with { Terms = memoryless }));
        stiffness = new double[rank * rank];
        mass = system.Dynamics.Mass.Entries();
        stacked = new double[3 * rank * Width];
        accelerations = new double[rank * Width];
        elimination = new double[4 * rank * rank];
        gains = new double[3 * rank * rank];
    }

    public override ReadOnlySpan<double> Of(int order) =>
        order == 2 ? accelerations : stacked.AsSpan(order * rank * Width, rank * Width);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(Trajectory run, ShotInputs inputs, int row, NewmarkStep step)
    {
        var size = rank * Width;
        var q = stacked.AsSpan(0, size);
        var v = stacked.AsSpan(size, size);
        var force = stacked.AsSpan(2 * size, size);
        if (row == 0)
        {
            step = step with { Length = 0 };
            derivatives.Follow(run.Positions, run.Velocities, run.Accelerations, inputs);
            Array.Clear(stacked);
            for (var i = 0; i < 2 * rank; i++)
                stacked[i * Width + StateColumn + i] = 1;
        }
        else
        {
            Products.AddMultiple(q, step.Length, v);
            Products.AddMultiple(q, step.Length * step.Length / 2 - step.PositionGain, accelerations);
            Products.AddMultiple(v, step.VelocityGain, accelerations);
            force.Clear();
        }

        derivatives.Write(row, force, Width);

        // With constant tangents the gains change only once, from the start to the first step.
        if (!tangents.AreConstant || row <= 1 || joints is not [])
        {
            tangents.MoveTo(run, row);
            tangents.Stiffness.CopyTo(stiffness);
            foreach (var joint in joints)
                joint.Begin(run, row, force, stiffness);
            FindGains(step);
        }
        SmallProduct.Multiply(gains, stacked, accelerations, Width);
        Products.AddMultiple(q, step.PositionGain, accelerations);
        Products.AddMultiple(v, step.VelocityGain, accelerations);
        foreach (var joint in joints)
            joint.Complete(run, row, q);
    }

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

    /// <summary>gains = -S⁻¹ [K C I], with the tangents K and C and S = M + γh C + βh² K, by Gauss-Jordan elimination.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindGains(NewmarkStep step)
    {
        var n = rank;
        var width = 4 * n;
        var damping = tangents.Damping;
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j < n; j++)
            {
                var k = stiffness[i * n + j];
                var c = damping[i * n + j];
                var at = i * width + j;
                elimination[at] = mass[i * n + j] + step.VelocityGain * c + step.PositionGain * k;
                elimination[at + n] = k;
                elimination[at + 2 * n] = c;
                elimination[at + 3 * n] = i == j ? 1 : 0;
            }
        }

        for (var pivot = 0; pivot < n; pivot++)
        {
            var pivotRow = elimination.AsSpan(pivot * width, width);
            for (var i = 0; i < n; i++)
            {
                var row = elimination.AsSpan(i * width, width);
                if (i != pivot)
                    Products.AddMultiple(row, -row[pivot] / pivotRow[pivot], pivotRow);
            }
        }
        for (var i = 0; i < n; i++)
        {
            var row = elimination.AsSpan(i * width, width);
            TensorPrimitives.Multiply(row[n..], -1 / row[i], gains.AsSpan(i * 3 * n, 3 * n));
        }
    }
}

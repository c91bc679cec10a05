using System.Runtime.CompilerServices;
using Duals = LOpInf.Kernels.HostMemory<LOpInf.Kernels.Dual<LOpInf.Kernels.Lane512>, LOpInf.Kernels.AnySize>;
using Slots = LOpInf.Kernels.HostMemory<LOpInf.Kernels.Lane512, LOpInf.Kernels.AnySize>;

namespace LOpInf.Kernels;

/// <summary>
/// <see cref="Forces"/> for a caller whose states are in lanes already. Each result lasts until the next is asked for.
/// </summary>
internal sealed unsafe class LaneForces(CompiledSystem system)
{
    private readonly Layout at = system.Layout;
    private readonly AlignedBuffer slots = AlignedBuffer.OfLanes(system.Layout.Slots + system.Layout.Size * system.Layout.Size);
    private readonly AlignedBuffer duals = AlignedBuffer.OfLanes(2 * system.Layout.ForceSlots);
    private readonly double[] stiffness = system.Dynamics.Stiffness.Entries();
    private readonly double[] damping = system.Dynamics.Damping.Entries();

    public void MoveTo(ReadOnlySpan<Lane512> position, ReadOnlySpan<Lane512> velocity)
    {
        position.CopyTo(slots.Lanes[at.Position..]);
        velocity.CopyTo(slots.Lanes[at.Velocity..]);
    }

    public ReadOnlySpan<Lane512> Force() => Launch(Work.Forces)[..at.Size];

    /// <summary>Size × size, by rows: the derivative of the force by the position.</summary>
    public Span<Lane512> Stiffness() => Tangent(Work.Stiffness, at.Potential, stiffness);

    /// <summary>The same by the velocity.</summary>
    public Span<Lane512> Damping() => Tangent(Work.Damping, at.Dissipation, damping);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<Lane512> Tangent(Work work, TermList terms, double[] linear)
    {
        var hasTerms = terms.Count + at.StateElements.Count > 0;
        var tangent = hasTerms ? Launch(work) : slots.Lanes[at.Slots..];
        for (var k = 0; k < linear.Length; k++)
            tangent[k] = hasTerms ? tangent[k] + linear[k] : linear[k];
        return tangent;
    }

    private Span<Lane512> Launch(Work work)
    {
        fixed (double* values = slots.Values, slopes = duals.Values, reals = system.Reals)
        fixed (int* integers = system.Integers)
        {
            var m = new Slots((Lane512*)values, reals, integers);
            BatchKernel<Lane512, Slots, Duals>.Run(m, new((Dual<Lane512>*)slopes, reals, integers), at, new Order(work));
        }
        return slots.Lanes[at.Slots..];
    }
}

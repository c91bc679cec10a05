using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LOpInf.Kernels;

/// <summary>
/// <see cref="Forces"/> for a caller whose states are in lanes already. Each result lasts until the next is asked for.
/// </summary>
/// <param name="width">Of the vectors that the kernels run in. Null takes the widest that the machine has.</param>
internal sealed unsafe class LaneForces(CompiledSystem system, int? width = null)
{
    private readonly Layout at = system.Layout;
    private readonly AlignedBuffer state = AlignedBuffer.OfLanes(2 * system.Layout.Size);
    private readonly AlignedBuffer result = AlignedBuffer.OfLanes(system.Layout.Size * system.Layout.Size);
    private readonly AlignedBuffer slots = AlignedBuffer.OfLanes(system.Layout.Slots + system.Layout.Size * system.Layout.Size);
    private readonly AlignedBuffer duals = AlignedBuffer.OfLanes(2 * system.Layout.ForceSlots);
    private readonly double[] stiffness = system.Dynamics.Stiffness.Entries();
    private readonly double[] damping = system.Dynamics.Damping.Entries();

    public void MoveTo(ReadOnlySpan<Lane512> position, ReadOnlySpan<Lane512> velocity)
    {
        position.CopyTo(state.Lanes);
        velocity.CopyTo(state.Lanes[at.Size..]);
    }

    public ReadOnlySpan<Lane512> Force()
    {
        var force = result.Lanes[..at.Size];
        Launch(Work.Forces, force);
        return force;
    }

    /// <summary>Size × size, by rows: the derivative of the force by the position.</summary>
    public Span<Lane512> Stiffness() => Tangent(Work.Stiffness, at.Potential, stiffness);

    /// <summary>The same by the velocity.</summary>
    public Span<Lane512> Damping() => Tangent(Work.Damping, at.Dissipation, damping);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<Lane512> Tangent(Work work, TermList terms, double[] linear)
    {
        var hasTerms = terms.Count + at.StateElements.Count > 0;
        var tangent = result.Lanes;
        if (hasTerms)
            Launch(work, tangent);
        for (var k = 0; k < linear.Length; k++)
            tangent[k] = hasTerms ? tangent[k] + linear[k] : linear[k];
        return tangent;
    }

    private void Launch(Work work, Span<Lane512> into)
    {
        var lanes = width ?? SimdBackend.WidestLanes;
        if (lanes == Lane512.Width)
            Launch<Lane512>(work, into);
        else if (lanes == Lane256.Width)
            Launch<Lane256>(work, into);
        else
            Launch<Lane128>(work, into);
    }

    /// <summary>Takes the lanes a vector at a time. Dual numbers of emulated wide vectors would take ten times as long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Launch<T>(Work work, Span<Lane512> into)
        where T : unmanaged, ILane<T>
    {
        var parts = Lane512.Width / T.Width;
        var given = MemoryMarshal.Cast<Lane512, T>(state.Lanes);
        var found = MemoryMarshal.Cast<Lane512, T>(into);
        fixed (double* values = slots.Values, slopes = duals.Values, reals = system.Reals)
        fixed (int* integers = system.Integers)
        {
            var m = new HostMemory<T, AnySize>((T*)values, reals, integers);
            var dual = new HostMemory<Dual<T>, AnySize>((Dual<T>*)slopes, reals, integers);
            for (var part = 0; part < parts; part++)
            {
                for (var i = 0; i < at.Size; i++)
                {
                    m[at.Position + i] = given[i * parts + part];
                    m[at.Velocity + i] = given[(at.Size + i) * parts + part];
                }
                BatchKernel<T, HostMemory<T, AnySize>, HostMemory<Dual<T>, AnySize>>.Run(m, dual, at, new Order(work));
                for (var k = 0; k < into.Length; k++)
                    found[k * parts + part] = m[at.Slots + k];
            }
        }
    }
}

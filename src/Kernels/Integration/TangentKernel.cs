using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>The exact derivatives of the terms: their own kernels, run on dual numbers.</summary>
/// <typeparam name="TDuals">The layout's <see cref="Layout.ForceSlots"/>, as dual numbers.</typeparam>
internal static class TangentKernel<T, TMemory, TDuals>
    where T : unmanaged, ILane<T>
    where TMemory : struct, IMemory<T, TMemory>
    where TDuals : struct, IMemory<Dual<T>, TDuals>
{
    /// <summary>
    /// Writes size × size slots, by rows: the derivative of the terms' forces by the current position, or velocity.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Dense(TMemory m, TDuals duals, in Layout at, bool byPosition, int tangent)
    {
        var n = at.Size;
        var varied = byPosition ? at.Position : at.Velocity;
        Load(m, duals, 2 * at.MemorySize + 2 * n, at.LastStretch, at.LastStretch);
        for (var j = 0; j < n; j++)
        {
            duals[varied + j] = new Dual<T>(m[varied + j], 1);
            Vectors<Dual<T>, TDuals>.Clear(duals, n, at.Force);
            if (byPosition)
                ForceKernel<Dual<T>, TDuals>.AddPotential(duals, at, at.Position, at.Force);
            else
                ForceKernel<Dual<T>, TDuals>.AddDissipation(duals, at, at.Velocity, at.Force);
            if (at.StateElements.Count > 0)
                ForceKernel<Dual<T>, TDuals>.AddStateElements(
                    duals, at, at.Position, at.Velocity, hasMoved: false, completes: false, at.Force);
            for (var i = 0; i < n; i++)
                m[tangent + i * n + j] = duals[at.Force + i].Slope;
            duals[varied + j] = new Dual<T>(m[varied + j], default);
        }
    }

    /// <summary>
    /// Writes the lower band of the derivative of the terms' forces by the acceleration, at the trial state of a step.
    /// Columns two bandwidths apart share one evaluation.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Banded(TMemory m, TDuals duals, in Layout at, in NewmarkStep step, int band)
    {
        var n = at.Size;
        var stride = Math.Min(n, 2 * at.Bandwidth + 1);
        Load(m, duals, 2 * at.MemorySize, at.LastStretch, at.LastStretch);
        for (var first = 0; first < stride; first++)
        {
            Load(m, duals, 2 * n, at.TrialPosition, at.Position);
            for (var j = first; j < n; j += stride)
            {
                duals[at.Position + j] = new Dual<T>(m[at.TrialPosition + j], step.PositionGain);
                duals[at.Velocity + j] = new Dual<T>(m[at.TrialVelocity + j], step.VelocityGain);
            }
            Vectors<Dual<T>, TDuals>.Clear(duals, n, at.Force);
            ForceKernel<Dual<T>, TDuals>.AddNonlinear(duals, at, at.Position, at.Velocity, hasMoved: true, at.Force);
            for (var j = first; j < n; j += stride)
                for (var i = j; i <= Math.Min(n - 1, j + at.Bandwidth); i++)
                    m[BandKernel<T, TMemory>.Row(band, at.Bandwidth, i) + j] = duals[at.Force + i].Slope;
        }
    }

    /// <summary>Copies slots, with slopes of zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Load(TMemory m, TDuals duals, int count, int from, int to)
    {
        for (var i = 0; i < count; i++)
            duals[to + i] = new Dual<T>(m[from + i], default);
    }
}

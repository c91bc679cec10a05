using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>Assembles the internal forces of a compiled system.</summary>
internal static class ForceKernel<T, TMemory> where T : unmanaged, ILane<T> where TMemory : struct, IMemory<T, TMemory>
{
    /// <summary>Sets the slots Force to C v + grad F(v) + K q + grad U(q) at the current state.</summary>
    public static void Total(TMemory m, in Layout at)
    {
        Vectors<T, TMemory>.Clear(m, at.Size, at.Force);
        AddLinear(m, at, at.Force);
        AddNonlinear(m, at, at.Position, at.Velocity, at.Force);
    }

    /// <summary>Adds C v + K q at the current state.</summary>
    public static void AddLinear(TMemory m, in Layout at, int force)
    {
        BandKernel<T, TMemory>.AddProduct(m, at.Size, at.Stiffness, at.Position, force);
        BandKernel<T, TMemory>.AddProduct(m, at.Size, at.Damping, at.Velocity, force);
    }

    /// <summary>Adds grad F(v) + grad U(q).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddNonlinear(TMemory m, in Layout at, int position, int velocity, int force)
    {
        if (at.Potential.Metric < 0)
        {
            AddTerms(m, at, at.Potential, position, force);
            AddTerms(m, at, at.Dissipation, velocity, force);
            return;
        }
        if (at.Potential.Count > 0) AddGuarded(m, at, at.Potential, position, force, passive: false);
        if (at.Dissipation.Count > 0) AddGuarded(m, at, at.Dissipation, velocity, force, passive: true);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddGuarded(TMemory m, in Layout at, TermList terms, int input, int force, bool passive)
    {
        int n = at.Size, own = at.GuardedForce;
        GuardKernel<T, TMemory>.DrawBack(m, n, terms.Metric, input, at.GuardedInput, out var factor, out var bend);
        Vectors<T, TMemory>.Clear(m, n, own);
        AddTerms(m, at, terms, at.GuardedInput, own);
        GuardKernel<T, TMemory>.PullBack(m, n, terms.Metric, input, own, factor, bend);
        if (passive) GuardKernel<T, TMemory>.KeepPassive(m, n, terms.Metric, at.Damping, input, own, at.GuardedInput);
        for (var i = 0; i < n; i++) m[force + i] += m[own + i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTerms(TMemory m, in Layout at, TermList terms, int input, int force)
    {
        for (var entry = terms.Integers; entry < terms.Integers + 3 * terms.Count; entry += 3)
        {
            var call = new TermCall(at.Size, m.Integer(entry + 1), m.Integer(entry + 2), input, force, Layout.Scratch);
            TermKinds.AddForce<T, TMemory>((TermKind)m.Integer(entry), m, call);
        }
    }
}

using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>Assembles the internal forces of a compiled system. The arguments position, velocity and force are slots.</summary>
internal static class ForceKernel<T, TMemory> where T : unmanaged, ILane<T> where TMemory : struct, IMemory<T, TMemory>
{
    /// <summary>Writes the internal force at the current state.</summary>
    public static void Total(TMemory m, in Layout at, int force)
    {
        Vectors<T, TMemory>.Clear(m, at.Size, force);
        AddLinear(m, at, force);
        AddNonlinear(m, at, at.Position, at.Velocity, hasMoved: false, force);
    }

    /// <summary>Adds C v + K q at the current state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddLinear(TMemory m, in Layout at, int force)
    {
        BandKernel<T, TMemory>.AddProduct(m, at.Size, at.Stiffness, at.Position, force);
        BandKernel<T, TMemory>.AddProduct(m, at.Size, at.Damping, at.Velocity, force);
    }

    /// <summary>Adds the forces of all terms, at the state to which the memory belongs or at one a step later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddNonlinear(TMemory m, in Layout at, int position, int velocity, bool hasMoved, int force)
    {
        if (at.Potential.Count > 0)
            AddPotential(m, at, position, force);
        if (at.Dissipation.Count > 0)
            AddDissipation(m, at, velocity, force);
        if (at.StateElements.Count > 0)
            AddStateElements(m, at, position, velocity, hasMoved, completes: false, force);
    }

    /// <summary>Adds grad U(q).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddPotential(TMemory m, in Layout at, int position, int force) =>
        AddGradient(m, at, at.Potential, position, force, passive: false);

    /// <summary>Adds grad F(v).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddDissipation(TMemory m, in Layout at, int velocity, int force) =>
        AddGradient(m, at, at.Dissipation, velocity, force, passive: true);

    /// <inheritdoc cref="StateCall"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddStateElements(
        TMemory m,
        in Layout at,
        int position,
        int velocity,
        bool hasMoved,
        bool completes,
        int force
    )
    {
        for (var entry = at.StateElements.Integers; entry < at.StateElements.End; entry += TermList.EntryLength)
        {
            var first = m.Integer(entry + TermList.FirstMemory);
            var state = new StateCall(velocity, at.Memory + first, at.LastStretch + first, hasMoved, completes);
            var kind = (TermKind)m.Integer(entry + TermList.Kind);
            TermKinds.AddForce<T, TMemory>(kind, m, CallOf(m, at, entry, position, force), state);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddGradient(TMemory m, in Layout at, in TermList terms, int input, int force, bool passive)
    {
        if (terms.Metric < 0)
            AddTerms(m, at, terms, input, force);
        else
            AddGuarded(m, at, terms, input, force, passive);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddGuarded(TMemory m, in Layout at, in TermList terms, int input, int force, bool passive)
    {
        var n = m.Size(at.Size);
        var own = at.GuardedForce;
        var seen = GuardKernel<T, TMemory>.DrawBack(m, n, terms.Metric, input, at.GuardedInput, out var factor, out var bend);
        Vectors<T, TMemory>.Clear(m, n, own);
        AddTerms(m, at, terms, seen, own);
        if (seen != input)
            GuardKernel<T, TMemory>.PullBack(m, n, terms.Metric, input, own, factor, bend);
        if (passive)
            GuardKernel<T, TMemory>.KeepPassive(m, n, terms.Metric, at.Damping, input, own, at.GuardedInput);
        var sum = m.From(force);
        for (var i = 0; i < n; i++)
            sum[i] += m.From(own)[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTerms(TMemory m, in Layout at, in TermList terms, int input, int force)
    {
        for (var entry = terms.Integers; entry < terms.End; entry += TermList.EntryLength)
            TermKinds.AddForce<T, TMemory>((TermKind)m.Integer(entry + TermList.Kind), m, CallOf(m, at, entry, input, force));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TermCall CallOf(TMemory m, in Layout at, int entry, int input, int force) =>
        new(
            at.Size,
            m.Integer(entry + TermList.FirstInteger),
            m.Integer(entry + TermList.FirstReal),
            input,
            force,
            Layout.Scratch
        );
}

using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>What an element on the state needs beyond a <see cref="TermCall"/>, whose input is then the position.</summary>
/// <param name="Memory">The slot of its first z, as it was at the last completed step.</param>
/// <param name="LastStretch">The slot of its first stretch, at the same time.</param>
/// <param name="HasMoved">Whether a step has been taken since then. If not, the last stretch need not be known.</param>
/// <param name="Completes">Whether the state is final, so that z and the last stretch move on to it.</param>
internal readonly record struct StateCall(int Velocity, int Memory, int LastStretch, bool HasMoved, bool Completes);

/// <summary>The kernel of every <see cref="Element"/>: it projects the state, applies the law, and spreads the pulls.</summary>
internal static class ElementKernel<T, TMemory> where T : unmanaged, ILane<T> where TMemory : struct, IMemory<T, TMemory>
{
    // Places among the element's integer constants.
    private const int LawNumber = 0;
    private const int Count = 1;
    private const int Width = 2;
    private const int MemorySize = 3;

    /// <summary>For an element on the position or the velocity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddForce(TMemory m, in TermCall call)
    {
        Project(m, call, call.Input, call.Scratch);
        var pulls = new Pulls(m, call.Integers, Coefficients(m, call), call.Scratch);
        Laws.Visit(m.Integer(call.Integers + LawNumber), ref pulls);
        Spread(m, call);
    }

    /// <summary>For an element on the state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddForce(TMemory m, in TermCall call, in StateCall state)
    {
        Project(m, call, call.Input, call.Scratch);

        // The force of a law with memory depends on that alone.
        if (m.Integer(call.Integers + MemorySize) == 0)
            Project(m, call, state.Velocity, call.Scratch + m.Integer(call.Integers + Count));
        var pulls = new StatePulls(m, call.Integers, Coefficients(m, call), call.Scratch, state);
        Laws.Visit(m.Integer(call.Integers + LawNumber), ref pulls);
        Spread(m, call);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Coefficients(TMemory m, in TermCall call) =>
        call.Reals + m.Integer(call.Integers + Count) * m.Size(call.Size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Project(TMemory m, in TermCall call, int x, int stretches)
    {
        var n = m.Size(call.Size);
        var count = m.Integer(call.Integers + Count);
        for (var j = 0; j < count; j++)
            m[stretches + j] = Vectors<T, TMemory>.Project(m, n, call.Reals + j * n, x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Spread(TMemory m, in TermCall call)
    {
        var count = m.Integer(call.Integers + Count);
        var transposed = Coefficients(m, call) + count * m.Integer(call.Integers + Width);
        Blocks.AddForce<T, TMemory>(m, call.Size, count, transposed, call.Scratch, call.Force);
    }

    /// <summary>Replaces each stretch by its pull.</summary>
    private readonly struct Pulls(TMemory memory, int integers, int coefficients, int stretches) : ILawVisitor
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Visit<TLaw>() where TLaw : struct, ILaw
        {
            var m = memory;
            var width = m.Integer(integers + Width);
            var end = stretches + m.Integer(integers + Count);
            for (int slot = stretches, row = coefficients; slot < end; slot++, row += width)
                m[slot] = TLaw.Force(new LawState<T>(m[slot], default, default), new Constants(m.RealsFrom(row), width));
        }
    }

    /// <summary>
    /// Replaces each stretch by its pull. The rates follow the stretches. Memory moves on by the change of its stretch.
    /// </summary>
    private readonly struct StatePulls(TMemory memory, int integers, int coefficients, int stretches, StateCall state)
        : ILawVisitor
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Visit<TLaw>() where TLaw : struct, ILaw
        {
            var m = memory;
            var count = m.Integer(integers + Count);
            var width = m.Integer(integers + Width);
            var s = m.From(stretches);
            if (m.Integer(integers + MemorySize) == 0)
            {
                for (var j = 0; j < count; j++)
                    s[j] = TLaw.Force(new LawState<T>(s[j], s[count + j], default), ConstantsOf(m, j, width));
                return;
            }

            var memories = m.From(state.Memory);
            var lastStretches = m.From(state.LastStretch);
            for (var j = 0; j < count; j++)
            {
                var c = ConstantsOf(m, j, width);
                var stretch = s[j];
                var z = TLaw.NextMemory(memories[j], state.HasMoved ? stretch - lastStretches[j] : default, c);
                if (state.Completes)
                {
                    memories[j] = z;
                    lastStretches[j] = stretch;
                }
                s[j] = TLaw.Force(new LawState<T>(stretch, default, z), c);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Constants ConstantsOf(TMemory m, int part, int width) => new(m.RealsFrom(coefficients + part * width), width);
    }

    private readonly struct Constants(TMemory row, int count) : ICoefficients<T>
    {
        public int Count => count;

        public T this[int index]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => row.Real(index);
        }
    }
}

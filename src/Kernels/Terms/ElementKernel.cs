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
        Project(m, call, state.Velocity, call.Scratch + m.Integer(call.Integers + Count));
        var pulls = new StatePulls(m, call.Integers, Coefficients(m, call), call.Scratch, state);
        Laws.Visit(m.Integer(call.Integers + LawNumber), ref pulls);
        Spread(m, call);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Coefficients(TMemory m, in TermCall call) =>
        call.Reals + Blocks.Length(m.Integer(call.Integers + Count), call.Size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Project(TMemory m, in TermCall call, int x, int stretches)
    {
        var count = m.Integer(call.Integers + Count);
        Vectors<T, TMemory>.Clear(m, count, stretches);
        Blocks.AddProduct<T, TMemory>(m, count, call.Size, call.Reals, x, stretches);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Spread(TMemory m, in TermCall call)
    {
        var count = m.Integer(call.Integers + Count);
        var transposed = Coefficients(m, call) + count * m.Integer(call.Integers + Width);
        Blocks.AddProduct<T, TMemory>(m, call.Size, count, transposed, call.Scratch, call.Force);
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
    private readonly struct StatePulls(TMemory m, int integers, int coefficients, int stretches, StateCall state) : ILawVisitor
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Visit<TLaw>() where TLaw : struct, ILaw
        {
            var count = m.Integer(integers + Count);
            var width = m.Integer(integers + Width);
            for (var j = 0; j < count; j++)
            {
                var c = new Constants(m.RealsFrom(coefficients + j * width), width);
                var stretch = m[stretches + j];
                var rate = m[stretches + count + j];
                T z = default;
                if (j < m.Integer(integers + MemorySize))
                {
                    var travel = state.HasMoved ? stretch - m[state.LastStretch + j] : default;
                    z = TLaw.NextMemory(m[state.Memory + j], travel, c);
                    if (state.Completes)
                    {
                        m[state.Memory + j] = z;
                        m[state.LastStretch + j] = stretch;
                    }
                }
                m[stretches + j] = TLaw.Force(new LawState<T>(stretch, rate, z), c);
            }
        }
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

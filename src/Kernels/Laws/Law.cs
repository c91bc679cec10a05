using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>A law of <see cref="Laws"/> as an object, for all code but the kernels.</summary>
internal abstract class Law(int number, LawDescription description)
{
    // The variables of a slope, other than the places of the coefficients.
    public const int ByStretch = -1;
    public const int ByMemory = -2;

    public static IReadOnlyList<Law> All { get; } = Collect();

    /// <summary>Its place in <see cref="Laws"/>.</summary>
    public int Number => number;

    public LawDescription Description => description;

    public string Name => description.Name;

    public static Law Of<TLaw>() where TLaw : struct, ILaw => All.OfType<Typed<TLaw>>().Single();

    /// <summary>What an element's coefficient at some place is. All places of a series are alike.</summary>
    public Coefficient CoefficientAt(int index) => description.Coefficients[Math.Min(index, description.Coefficients.Length - 1)];

    public abstract T Force<T>(LawState<T> at, T[] coefficients) where T : IReal<T>;

    public abstract T Energy<T>(LawState<T> at, T[] coefficients) where T : IReal<T>;

    public abstract T MemoryRate<T>(LawState<T> at, T[] coefficients) where T : IReal<T>;

    /// <inheritdoc cref="ILaw.NextMemory"/>
    public abstract T NextMemory<T>(T memory, T travel, T[] coefficients) where T : IReal<T>;

    /// <summary>The same for plain numbers, without the cost of a generic call.</summary>
    public abstract double NextMemory(double memory, double travel, ReadOnlySpan<double> coefficients);

    /// <summary>The force for the coefficients c where the rate is zero, with its exact derivative by one variable.</summary>
    public abstract Dual<Lane512> ForceBy(int variable, in Lane512 stretch, in Lane512 memory, ReadOnlySpan<double> c);

    /// <summary>The same for the next memory. <see cref="ByStretch"/> stands for the travel.</summary>
    public abstract Dual<Lane512> NextMemoryBy(int variable, in Lane512 travel, in Lane512 memory, ReadOnlySpan<double> c);

    private static List<Law> Collect()
    {
        List<Law> laws = [];
        var collector = new Collector(laws);
        for (var number = 0; number == laws.Count; number++)
            Laws.Visit(number, ref collector);
        return laws;
    }

    private readonly struct Collector(List<Law> laws) : ILawVisitor
    {
        public void Visit<TLaw>() where TLaw : struct, ILaw => laws.Add(new Typed<TLaw>(laws.Count));
    }

    private sealed unsafe class Typed<TLaw>(int number) : Law(number, TLaw.Description) where TLaw : struct, ILaw
    {
        public override T Force<T>(LawState<T> at, T[] coefficients) => TLaw.Force(at, new Listed<T>(coefficients));

        public override T Energy<T>(LawState<T> at, T[] coefficients) => TLaw.Energy(at, new Listed<T>(coefficients));

        public override T MemoryRate<T>(LawState<T> at, T[] coefficients) => TLaw.MemoryRate(at, new Listed<T>(coefficients));

        public override T NextMemory<T>(T memory, T travel, T[] coefficients) =>
            TLaw.NextMemory(memory, travel, new Listed<T>(coefficients));

        public override double NextMemory(double memory, double travel, ReadOnlySpan<double> coefficients)
        {
            fixed (double* values = coefficients)
                return TLaw.NextMemory<Lane64, Plain>(memory, travel, new(values, coefficients.Length)).Value;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override Dual<Lane512> ForceBy(int variable, in Lane512 stretch, in Lane512 memory, ReadOnlySpan<double> c)
        {
            fixed (double* values = c)
            {
                var seeded = new Seeded(values, c.Length, variable);
                var at = new LawState<Dual<Lane512>>(seeded.Seed(ByStretch, stretch), default, seeded.Seed(ByMemory, memory));
                return TLaw.Force(at, seeded);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override Dual<Lane512> NextMemoryBy(int variable, in Lane512 travel, in Lane512 memory, ReadOnlySpan<double> c)
        {
            fixed (double* values = c)
            {
                var seeded = new Seeded(values, c.Length, variable);
                return TLaw.NextMemory(seeded.Seed(ByMemory, memory), seeded.Seed(ByStretch, travel), seeded);
            }
        }
    }

    private readonly struct Listed<T>(T[] values) : ICoefficients<T>
    {
        public int Count => values.Length;

        public T this[int index] => values[index];
    }

    private readonly unsafe struct Plain(double* values, int count) : ICoefficients<Lane64>
    {
        public int Count => count;

        public Lane64 this[int index] => values[index];
    }

    /// <summary>Coefficients as dual numbers, where only one variable has a slope.</summary>
    private readonly unsafe struct Seeded(double* values, int count, int varied) : ICoefficients<Dual<Lane512>>
    {
        public int Count => count;

        public Dual<Lane512> this[int index]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => Seed(index, values[index]);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Dual<Lane512> Seed(int variable, Lane512 value) => new(value, variable == varied ? 1.0 : 0.0);
    }
}

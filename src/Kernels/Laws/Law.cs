using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LOpInf.Kernels;

/// <summary>A law of <see cref="Laws"/> as an object, for all code but the kernels.</summary>
internal abstract class Law(int number, LawDescription description)
{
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

    /// <summary>
    /// The force of a law without memory. Writes its exact derivatives: by the stretch, then by each coefficient.
    /// </summary>
    public abstract double Gradient(double stretch, ReadOnlySpan<double> coefficients, Span<double> derivatives);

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

    private sealed class Typed<TLaw>(int number) : Law(number, TLaw.Description) where TLaw : struct, ILaw
    {
        public override T Force<T>(LawState<T> at, T[] coefficients) => TLaw.Force(at, new Listed<T>(coefficients));

        public override T Energy<T>(LawState<T> at, T[] coefficients) => TLaw.Energy(at, new Listed<T>(coefficients));

        public override T MemoryRate<T>(LawState<T> at, T[] coefficients) => TLaw.MemoryRate(at, new Listed<T>(coefficients));

        public override T NextMemory<T>(T memory, T travel, T[] coefficients) =>
            TLaw.NextMemory(memory, travel, new Listed<T>(coefficients));

        // Each lane differentiates by another variable, so one evaluation serves a law of up to three coefficients.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override unsafe double Gradient(double stretch, ReadOnlySpan<double> coefficients, Span<double> derivatives)
        {
            Dual<Lane256> force = default;
            for (var first = 0; first <= coefficients.Length; first += Lane256.Width)
            {
                fixed (double* values = coefficients)
                {
                    var seeded = new Seeded(values, coefficients.Length, first);
                    force = TLaw.Force(new LawState<Dual<Lane256>>(seeded.Variable(0, stretch), default, default), seeded);
                }
                for (var k = first; k <= coefficients.Length && k < first + Lane256.Width; k++)
                    derivatives[k] = force.Slope.Values[k - first];
            }
            return force.Value.Values[0];
        }
    }

    private readonly struct Listed<T>(T[] values) : ICoefficients<T>
    {
        public int Count => values.Length;

        public T this[int index] => values[index];
    }

    /// <summary>Variable 0 is the stretch, and the coefficients follow. Lane k has the slope along variable first + k.</summary>
    private readonly unsafe struct Seeded(double* values, int count, int first) : ICoefficients<Dual<Lane256>>
    {
        public int Count => count;

        public Dual<Lane256> this[int index]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => Variable(index + 1, values[index]);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Dual<Lane256> Variable(int number, double value)
        {
            var isOwnLane = Vector256.Equals(Vector256<long>.Indices, Vector256.Create((long)number - first));
            return new(value, new Lane256(isOwnLane.AsDouble() & Vector256<double>.One));
        }
    }
}

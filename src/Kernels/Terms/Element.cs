namespace LOpInf.Kernels;

/// <summary>
/// A law along directions wⱼ, which is how local springs, dampers and joints look in any basis.
/// Its force is Σⱼ wⱼ f(wⱼ·q, wⱼ·q', zⱼ), with coefficients of its own for each direction.
/// </summary>
internal sealed class Element : Term
{
    private const string DirectionsName = "directions";

    private readonly double[] directions;
    private readonly double[] coefficients;

    /// <param name="directions">Directions × size.</param>
    /// <param name="coefficients">A row for each direction, in the order of the law's description.</param>
    public Element(Law law, Variable actsOn, int size, double[] directions, double[] coefficients) : base(actsOn, size)
    {
        Law = law;
        Count = directions.Length / size;
        Require(
            Count > 0 && directions.Length == Count * size,
            $"{law.Name} needs a direction with an entry for each coordinate"
        );
        Require(actsOn == Variable.State || !law.Description.HasMemory, $"{law.Name} has memory, so it must act on the state");

        Width = coefficients.Length / Count;
        var described = law.Description.Coefficients;
        var fits = described[^1].IsSeries ? Width >= described.Length : Width == described.Length;
        Require(fits && coefficients.Length == Count * Width, $"{law.Name} needs a row of coefficients for each direction");
        foreach (var (k, value) in coefficients.Index())
        {
            var (name, min, max) = law.CoefficientAt(k % Width);
            if (value < min || value > max)
                throw new ArgumentException($"'{name}' of {law.Name} holds {value}, which is not from {min} to {max}");
        }
        this.directions = directions;
        this.coefficients = coefficients;
    }

    public Law Law { get; }

    /// <summary>The number of directions.</summary>
    public int Count { get; }

    /// <summary>The number of coefficients for each direction.</summary>
    public int Width { get; }

    public TermArray Directions => new(DirectionsName, directions, Count, Size);

    public TermArray Coefficients => new("coefficients", coefficients, Count, Width);

    public override TermKind Kind => TermKind.Element;

    public override string Name => Law.Name;

    public override int MemorySize => Law.Description.HasMemory ? Count : 0;

    public override int Constants => directions.Length + coefficients.Length;

    public override IReadOnlyList<TermArray> Arrays => [Directions, .. Law.Description.Coefficients.Select(ArrayOf)];

    public static Element Of<TLaw>(Variable actsOn, int size, double[] directions, double[] coefficients)
        where TLaw : struct, ILaw => new(Law.Of<TLaw>(), actsOn, size, directions, coefficients);

    public static Element Restore(Law law, Variable actsOn, int size, Func<string, double[]> named)
    {
        var directions = named(DirectionsName);
        var count = Math.Max(1, directions.Length / size);
        var columns = law.Description.Coefficients.Select(RowsOf).ToArray();
        double[] coefficients = [.. Enumerable.Range(0, count).SelectMany(j => columns.SelectMany(rows => rows[j]))];
        return new(law, actsOn, size, directions, coefficients);

        double[][] RowsOf(Coefficient coefficient)
        {
            var values = named(coefficient.Name);
            var width = coefficient.IsSeries ? Math.Max(1, values.Length / count) : 1;
            Require(values.Length == count * width, $"'{coefficient.Name}' of {law.Name} does not fit its directions");
            return [.. values.Chunk(width)];
        }
    }

    public double[] Direction(int j) => directions[(j * Size)..((j + 1) * Size)];

    public override double Energy(ReadOnlySpan<double> x, ReadOnlySpan<double> memory = default)
    {
        double sum = 0;
        for (var j = 0; j < Count; j++)
        {
            var at = new LawState<Lane64>(Project(directions, j, x), 0, memory.IsEmpty ? 0 : memory[j]);
            sum += Law.Energy(at, Row<Lane64>(j)).Value;
        }
        return sum;
    }

    /// <summary>Its own entries of z, after the position has changed by <paramref name="travel"/> without turning back.</summary>
    public double[] NextMemory(ReadOnlySpan<double> before, ReadOnlySpan<double> travel)
    {
        var memory = new double[MemorySize];
        for (var j = 0; j < memory.Length; j++)
            memory[j] = Law.NextMemory(before[j], Project(directions, j, travel), coefficients.AsSpan(j * Width, Width));
        return memory;
    }

    /// <summary>The stiffness that its memory gives it at small motion, where nothing slips: Σ w wᵀ (∂f/∂z) (dz/ds).</summary>
    public BandMatrix StuckStiffness()
    {
        var unit = new Dual<Lane64>(0, 1);
        double Stiffness(int j)
        {
            var row = Row<Dual<Lane64>>(j);
            return (Law.Force(new(0, 0, unit), row).Slope * Law.NextMemory(0, unit, row).Slope).Value;
        }

        double[] springs = [.. Enumerable.Range(0, MemorySize).Select(Stiffness)];
        return BandMatrix.Dense(Size, (i, k) =>
            springs.Select((spring, j) => spring * directions[j * Size + i] * directions[j * Size + k]).Sum());
    }

    /// <summary>The loop of each of its entries of z, under a periodic motion.</summary>
    /// <param name="positions">Samples of one period × size.</param>
    public IEnumerable<HysteresisLoop> SteadyLoops(double[] positions)
    {
        for (var j = 0; j < MemorySize; j++)
        {
            var stretches = new double[positions.Length / Size];
            for (var k = 0; k < stretches.Length; k++)
                stretches[k] = Project(directions, j, positions.AsSpan(k * Size));
            yield return new(Law, Row<Dual<Lane64>>(j), Direction(j), stretches);
        }
    }

    public override TermFormulas Formulas(Formula[] position, Formula[] velocity, Formula[] memory)
    {
        LawState<Formula> StateOf(double[] direction, int j)
        {
            Formula Along(Formula[] x) => Formula.Dot(direction, x).Significant(NegligibleCoordinate).Bracketed();
            return ActsOn switch
            {
                Variable.Position => new(Along(position), 0, 0),
                Variable.Velocity => new(Along(velocity), 0, 0),
                _ => new(Along(position), Along(velocity), MemorySize > 0 ? memory[j] : 0),
            };
        }

        double[][] rows = [.. directions.Chunk(Size)];
        LawState<Formula>[] states = [.. rows.Select(StateOf)];
        Formula[] pulls = [.. states.Select((at, j) => Law.Force(at, Row<Formula>(j)))];
        return new(
            [.. Enumerable.Range(0, Size).Select(i => Formula.Dot(rows.Select(direction => direction[i]), pulls))],
            [.. states.Take(MemorySize).Select((at, j) => Law.MemoryRate(at, Row<Formula>(j)))]
        );
    }

    /// <summary>In the order in which <see cref="ElementKernel{T, TMemory}"/> reads them.</summary>
    public override int Compile(List<int> integers, List<double> reals)
    {
        integers.AddRange([Law.Number, Count, Width, MemorySize]);
        reals.AddRange(directions);
        reals.AddRange(coefficients);
        Blocks.Append(reals, Size, Count, (i, j) => directions[j * Size + i]);
        return ActsOn == Variable.State ? 2 * Count : Count;
    }

    private T[] Row<T>(int j)
        where T : IReal<T> => Array.ConvertAll(coefficients[(j * Width)..((j + 1) * Width)], value => (T)value);

    private TermArray ArrayOf(Coefficient coefficient, int place)
    {
        TermArray array = coefficient.IsSeries
            ? new(coefficient.Name, [.. coefficients.Chunk(Width).SelectMany(row => row[place..])], Count, Width - place)
            : new(coefficient.Name, [.. coefficients.Chunk(Width).Select(row => row[place])], Count);
        return array with { Bounds = (coefficient.Min, coefficient.Max) };
    }
}

namespace LOpInf.Kernels;

/// <summary>Σₘ cₘ Πᵢ xᵢ^eₘᵢ over any set of monomials of degree two or more.</summary>
internal sealed class Polynomial : Term
{
    public const int HighestDegree = 16;

    private readonly int[] exponents;
    private readonly double[] coefficients;

    /// <param name="exponents">Monomials × size.</param>
    public Polynomial(Variable actsOn, int size, int[] exponents, double[] coefficients)
        : base(actsOn, size)
    {
        Require(
            exponents.Length == (long)coefficients.Length * size,
            "a polynomial needs a row of exponents for each coefficient"
        );
        Require(
            exponents
                .Chunk(size)
                .All(row => row.All(e => e is >= 0 and <= HighestDegree) && row.Sum() is >= 2 and <= HighestDegree),
            $"a monomial has a degree from 2 to {HighestDegree}"
        );
        this.exponents = exponents;
        this.coefficients = coefficients;
    }

    public override TermKind Kind => TermKind.Polynomial;

    public override IReadOnlyList<TermArray> Arrays =>
        [
            new("exponents", [.. exponents.Select(e => (double)e)], coefficients.Length, Size),
            new("coefficients", coefficients, coefficients.Length),
        ];

    public override int Constants => coefficients.Length;

    public override double Energy(ReadOnlySpan<double> x, ReadOnlySpan<double> memory = default)
    {
        double sum = 0;
        for (var m = 0; m < coefficients.Length; m++)
        {
            var product = coefficients[m];
            for (var i = 0; i < Size; i++)
                for (var e = exponents[m * Size + i]; e > 0; e--)
                    product *= x[i];
            sum += product;
        }
        return sum;
    }

    public override TermFormulas Formulas(Formula[] position, Formula[] velocity, Formula[] memory)
    {
        var x = ActsOn == Variable.Position ? position : velocity;
        Formula Derivative(int[] powers, int row) =>
            x.SelectMany((symbol, i) => Enumerable.Repeat(symbol, Math.Max(0, i == row ? powers[i] - 1 : powers[i])))
                .Aggregate((Formula)powers[row], (product, symbol) => product * symbol);

        Formula Force(int row) => Formula.Dot(coefficients, exponents.Chunk(Size).Select(powers => Derivative(powers, row)));
        return new([.. Enumerable.Range(0, Size).Select(Force)], []);
    }

    public override int Compile(List<int> integers, List<double> reals) =>
        HornerForm.Of(Size, exponents).Compile(coefficients, integers, reals);
}

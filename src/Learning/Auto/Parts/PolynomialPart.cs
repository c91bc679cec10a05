using System.Runtime.CompilerServices;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>Monomials of one degree in U or F. The unknowns are their coefficients in the frame's measure.</summary>
internal sealed record PolynomialPart(Measure Measure, int[][] Factors, Prior[] Priors) : Part(Priors)
{
    private const int MostMonomials = 500;

    private readonly int[] exponents = Monomials.Exponents(Measure.Scale.Length, Factors);

    /// <summary>Where there are too many monomials, those are kept that can move the structure most.</summary>
    /// <param name="spread">The expected size of each entry of the coefficient tensor.</param>
    public static PolynomialPart Of(Frame frame, Variable variable, int degree, double spread)
    {
        var measure = frame.MeasureOf(variable);
        double[] sizes = [.. frame.Motion[(int)variable].RowNorms(2).Select((norm, i) => norm * measure.Scale[i])];
        double Effect(int[] factors) =>
            Orderings(factors)
            * Math.Pow(factors.Aggregate(1.0, (product, i) => product * sizes[i]), 2)
            * factors.Sum(i => Math.Pow(sizes[i] * frame.Omegas[i], -2));

        int[][] chosen =
        [
            .. Monomials
                .OfDegree(frame.Rank, degree)
                .Index()
                .OrderByDescending(monomial => Effect(monomial.Item))
                .Take(MostMonomials)
                .OrderBy(monomial => monomial.Index)
                .Select(monomial => monomial.Item),
        ];
        return new PolynomialPart(
            measure,
            chosen,
            [.. chosen.Select(factors => Prior.Open(spread * Math.Sqrt(Orderings(factors))))]
        );
    }

    public override Dynamics AddTo(Dynamics dynamics)
    {
        double[] coefficients =
        [
            .. Factors.Zip(Values, (factors, value) => factors.Aggregate(value * Measure.Unit, (c, i) => c * Measure.Scale[i])),
        ];
        return dynamics with
        {
            Terms = [.. dynamics.Terms, new Polynomial(Measure.Variable, dynamics.Size, exponents, coefficients)],
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Derivative(in State state, Span<double> rows, int stride)
    {
        var (scale, degree) = (Measure.Scale, Factors[0].Length);
        Span<double> x = stackalloc double[scale.Length],
            before = stackalloc double[degree];
        Measure.Normalise(state, x);
        for (var k = 0; k < Factors.Length; k++)
        {
            var (factors, product) = (Factors[k], Measure.Unit);
            for (var j = 0; j < degree; j++)
                (before[j], product) = (product, product * x[factors[j]]);
            product = 1;
            for (var j = degree - 1; j >= 0; product *= x[factors[j--]])
                rows[factors[j] * stride + k] += before[j] * product * scale[factors[j]];
        }
    }

    private static double Orderings(int[] factors) =>
        MathNet.Numerics.SpecialFunctions.Multinomial(factors.Length, [.. factors.CountBy(i => i).Select(group => group.Value)]);
}

using System.Runtime.CompilerServices;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>Monomials of one degree in U or F. The unknowns are their coefficients in the scaled variable.</summary>
/// <param name="Factors">Of each monomial: see <see cref="Monomials"/>.</param>
internal sealed record PolynomialBlock(Scaling Scaling, int[][] Factors, Prior[] Priors) : ParameterBlock(Priors)
{
    private readonly int[] exponents = Monomials.Exponents(Scaling.Rank, Factors);

    public override Variable? GuardedVariable => Scaling.Variable;

    /// <summary>Where there are too many monomials, those are kept that can move the structure most.</summary>
    /// <param name="deviation">The expected size of each entry of the coefficient tensor.</param>
    public static PolynomialBlock Of(ModalFrame frame, Variable variable, int degree, double deviation, int maxMonomials)
    {
        var scaling = frame.ScalingOf(variable);
        double[] sizes = [.. frame.Interior[variable].RowNorms(2).Select((norm, i) => norm * scaling.Factors[i])];
        double Effect(int[] factors) =>
            Monomials.Orderings(factors)
            * Math.Pow(factors.Aggregate(1.0, (product, i) => product * sizes[i]), 2)
            * factors.Sum(i => Math.Pow(sizes[i] * frame.Omegas[i], -2));

        int[][] chosen =
        [
            .. Monomials
                .OfDegree(frame.Rank, degree)
                .Index()
                .OrderByDescending(monomial => Effect(monomial.Item))
                .Take(maxMonomials)
                .OrderBy(monomial => monomial.Index)
                .Select(monomial => monomial.Item),
        ];
        Prior[] priors = [.. chosen.Select(factors => Prior.Adaptive(deviation * Math.Sqrt(Monomials.Orderings(factors))))];
        return new PolynomialBlock(scaling, chosen, priors);
    }

    public override Dynamics AddTo(Dynamics dynamics)
    {
        var term = new Polynomial(Scaling.Variable, dynamics.Size, exponents, [.. Factors.Zip(Values, Scaling.Unscaled)]);
        return dynamics with { Terms = [.. dynamics.Terms, term] };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Derivative(in Instants motion, Span<Lane512> rows, int stride)
    {
        var scale = Scaling.Factors;
        var degree = Factors[0].Length;
        Span<Lane512> x = stackalloc Lane512[scale.Length];
        Scaling.Normalise(motion, x);

        // A monomial's derivative by one factor is the product of the factors before it and of those after it.
        Span<Lane512> before = stackalloc Lane512[degree];
        for (var k = 0; k < Factors.Length; k++)
        {
            var factors = Factors[k];
            Lane512 product = Scaling.EnergyUnit;
            for (var j = 0; j < degree; j++)
            {
                before[j] = product;
                product *= x[factors[j]];
            }
            Lane512 after = 1;
            for (var j = degree - 1; j >= 0; j--)
            {
                rows[factors[j] * stride + k] += before[j] * after * scale[factors[j]];
                after *= x[factors[j]];
            }
        }
    }
}

using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>
/// How some unknowns of another block change with the parameters, by the polynomials of one degree. Its own unknowns are their
/// factors, unknown after unknown. It exerts no force itself: <see cref="ParameterSet.At"/> adds it to its block.
/// </summary>
/// <param name="Varied">Places among the other block's unknowns.</param>
/// <param name="Polynomials">Places in the basis.</param>
internal sealed record TrendBlock(TrendBasis Basis, int[] Varied, int[] Polynomials, Prior[] Priors) : ParameterBlock(Priors)
{
    // The first guess for each degree is this part of that for the one below, as befits a smooth change. The evidence update
    // then scales each to what the data shows.
    private const double DegreeRatio = 0.3;

    /// <summary>A block with a trend of each degree, unless nothing in it may vary.</summary>
    public static ParameterBlock AttachedTo(ParameterBlock block, TrendBasis basis)
    {
        if (basis.Space is null)
            return block;

        int[] varied = [.. Enumerable.Range(0, block.Count).Where(k => !block.Priors[k].IsFixed && block.VariationSize(k) > 0)];
        TrendBlock Of(int degree)
        {
            var polynomials = basis.OfDegree(degree);
            Prior PriorOf(int k) => Prior.Adaptive(Math.Pow(DegreeRatio, degree) * block.VariationSize(k));
            return new(basis, varied, polynomials, [.. varied.SelectMany(k => polynomials.Select(_ => PriorOf(k)))]);
        }

        return varied is [] ? block : block with { Trends = [.. Enumerable.Range(1, basis.HighestDegree).Select(Of)] };
    }

    /// <summary>For each of its unknowns, the one of the other block that it changes, and by what factor.</summary>
    /// <param name="polynomials">The value of each in the basis. Empty makes all zero.</param>
    public IEnumerable<(int Unknown, double Factor)> Links(double[] polynomials) =>
        Varied.SelectMany(unknown => Polynomials.Select(place => (unknown, polynomials.ElementAtOrDefault(place))));

    public override Dynamics AddTo(Dynamics dynamics) => dynamics;

    public override void Derivative(in Instants motion, Span<Lane512> rows, int stride) { }
}

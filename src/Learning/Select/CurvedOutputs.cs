using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>Writes all coordinates of a curved basis as one polynomial of a model's positions.</summary>
internal static class CurvedOutputs
{
    // The polynomial that is fitted is known exactly at every point, so only rounding needs to be held down.
    private const double Penalty = 1e-13;

    // The points are so many for each monomial, and fill the training range, with this margin.
    private const int PointsPerMonomial = 20;
    private const double Margin = 1.1;

    // A polynomial of a polynomial has the product of their degrees. Its highest powers are tiny, so the sum less one serves, as
    // far as it has no more monomials than this.
    private const int MaxMonomials = 120;

    /// <summary>Null where they are linear.</summary>
    /// <param name="followers">How the other coordinates follow those that the model was fitted to.</param>
    /// <param name="range">The largest size of each position.</param>
    public static PolynomialMap? Of(Observation observation, PolynomialMap? followers, double[] range)
    {
        if (followers is null && observation.Curvature is null)
            return null;

        var rank = range.Length;
        int Count(int degree) => ProductTable.CountOf(rank, degree);
        int[] degrees = [followers?.Degree ?? 1, observation.Curvature?.Degree ?? 1];
        var degree = Math.Min(ProductTable.MaxDegree, degrees.Sum() - 1);
        while (degree > degrees.Max() && Count(degree) > MaxMonomials)
            degree--;

        // In parts of the range, so that weak positions are resolved as well as strong ones.
        var random = new Random(0);
        var scaled = CreateMatrix.Dense(rank, PointsPerMonomial * (1 + rank + Count(degree)), (_, _) =>
            2 * random.NextDouble() - 1
        );
        double[] units = [.. range.Select(size => Margin * size + Numerical.Tiny)];
        var positions = scaled.MapIndexed((i, _, value) => units[i] * value);

        var own = (observation.Shapes * positions).MapIndexed((i, _, value) => value + observation.Offset[i], Zeros.Include);
        if (observation.Curvature is { } curvature)
            own += curvature.Apply(positions);
        var all = followers?.Apply(own) ?? own;
        all.SetSubMatrix(0, 0, own);

        var (factors, coefficients) = PolynomialMap.Fit(scaled, all, degree, Penalty);
        return new PolynomialMap(factors, coefficients.MapIndexed((_, k, value) => value / Monomials.Value(factors[k], units)));
    }
}

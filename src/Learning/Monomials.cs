namespace LOpInf.Learning;

/// <summary>A monomial is the ascending list of its factors: x₀²x₃ is [0, 0, 3].</summary>
internal static class Monomials
{
    public static IEnumerable<int[]> OfDegree(int size, int degree) => degree == 0
        ? [[]]
        : OfDegree(size, degree - 1).SelectMany(lower =>
            Enumerable.Range(lower.LastOrDefault(), size - lower.LastOrDefault()).Select(factor => (int[])[.. lower, factor]));

    public static int[][] OfDegrees(int size, int lowest, int highest) =>
        [.. Enumerable.Range(lowest, highest - lowest + 1).SelectMany(degree => OfDegree(size, degree))];

    public static double Value(ReadOnlySpan<int> factors, ReadOnlySpan<double> x)
    {
        var product = 1.0;
        foreach (var factor in factors)
            product *= x[factor];
        return product;
    }

    /// <summary>How many entries of a symmetric coefficient tensor a monomial stands for.</summary>
    public static double Orderings(int[] factors)
    {
        var count = 1.0;
        for (int k = 1, repeats = 1; k < factors.Length; k++)
        {
            repeats = factors[k] == factors[k - 1] ? repeats + 1 : 1;
            count = count * (k + 1) / repeats;
        }
        return count;
    }

    /// <summary>Monomials × size, as <see cref="Kernels.Polynomial"/> takes them.</summary>
    public static int[] Exponents(int size, IEnumerable<int[]> monomials) =>
        [.. monomials.SelectMany(factors => Enumerable.Range(0, size).Select(i => factors.AsSpan().Count(i)))];
}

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

    /// <summary>Monomials × size, as <see cref="Kernels.Polynomial"/> takes them.</summary>
    public static int[] Exponents(int size, IEnumerable<int[]> monomials) =>
        [.. monomials.SelectMany(factors => Enumerable.Range(0, size).Select(i => factors.AsSpan().Count(i)))];
}

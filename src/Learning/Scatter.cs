namespace LOpInf.Learning;

internal static class Scatter
{
    // Its multiples scatter the choice, where a stride might meet the same phase of each period.
    private const double GoldenRatio = 0.6180339887;

    /// <summary>All places below a count, or as many as are wanted, spread over all of them.</summary>
    public static int[] Among(int count, int wanted) =>
        wanted < count
            ? [.. Enumerable.Range(0, wanted).Select(k => (int)((k + k * GoldenRatio % 1) * count / wanted))]
            : [.. Enumerable.Range(0, count)];
}

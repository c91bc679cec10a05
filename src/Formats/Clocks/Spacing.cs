using MathNet.Numerics.Statistics;

namespace LOpInf.Formats;

/// <summary>How a series goes from each value to the next. Cells that are no numbers are passed over.</summary>
/// <param name="MedianRise">Zero where it never rises.</param>
/// <param name="UsualRises">How many rises equal the median one.</param>
/// <param name="IsWhole">Whether all values are whole numbers.</param>
internal sealed record Spacing(int Rises, int Ties, int Falls, double MinRise, double MedianRise, int UsualRises, bool IsWhole)
{
    /// <summary>Fewer values than this may rise evenly, or be whole numbers, by chance.</summary>
    public const int MinSamples = 10;

    // A clock falls once for each trial, and trials have many samples.
    private const double MinShareOfRises = 0.95;

    // Rises are equal if they differ by no more than this part, which a smooth motion does for a few samples only.
    private const double RiseTolerance = 1e-4;

    // An even clock stays within this part of a step of a straight line.
    private const double MaxStray = 0.25;

    public int Steps => Rises + Ties + Falls;

    public bool IsLong => Steps + 1 >= MinSamples;

    /// <summary>Whether it keeps rising, though it may stand still or start again a few times.</summary>
    public bool Advances => Rises > 0 && Rises >= MinShareOfRises * (Rises + Falls);

    /// <summary>Whether it keeps rising and seldom stands still.</summary>
    public bool KeepsRising => Rises >= MinShareOfRises * Steps;

    /// <summary>Whether it advances by one and the same step, apart from gaps.</summary>
    public bool IsOnGrid => Advances && 2 * UsualRises > Rises;

    public bool CountsByOne => IsWhole && Advances && MedianRise == 1;

    /// <summary>The usual advance for each row. Rows that share a stamp share its rise.</summary>
    public double Step => Ties == 0 ? MedianRise : MedianRise * Rises / (Rises + Ties);

    public static Spacing Of(ReadOnlySpan<double> values)
    {
        List<double> rises = new(values.Length);
        var ties = 0;
        var falls = 0;
        var isWhole = true;
        var last = double.NaN;
        foreach (var value in values)
        {
            if (!double.IsFinite(value))
                continue;
            if (value > last)
                rises.Add(value - last);
            ties += value == last ? 1 : 0;
            falls += value < last ? 1 : 0;
            isWhole &= double.IsInteger(value);
            last = value;
        }
        if (rises.Count == 0)
            return new(0, ties, falls, 0, 0, 0, isWhole);

        double[] sizes = [.. rises];
        var median = ArrayStatistics.OrderStatisticInplace(sizes, (sizes.Length + 1) / 2);
        var usual = sizes.Count(size => Math.Abs(size - median) <= RiseTolerance * median);
        return new(sizes.Length, ties, falls, sizes.Min(), median, usual, isWhole);
    }

    /// <summary>Whether the values rise in equal steps, without a gap.</summary>
    public static bool IsEven(double[] values) =>
        values.Length > 2
        && values[^1] > values[0]
        && StrayOf(values) < MaxStray * (values[^1] - values[0]) / (values.Length - 1);

    /// <summary>The largest distance of a value from the straight line between the first and the last.</summary>
    public static double StrayOf(double[] values)
    {
        var step = (values[^1] - values[0]) / (values.Length - 1);
        var stray = 0.0;
        for (var k = 0; k < values.Length; k++)
            stray = Math.Max(stray, Math.Abs(values[k] - values[0] - k * step));
        return stray;
    }
}

using System.Runtime.CompilerServices;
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

    // The median of a long series is that of so many steps, taken at a prime stride, which no pattern of bursts shares.
    private const int SampledSteps = 10_000;
    private const long Stride = 1_000_003;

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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Spacing Of(ReadOnlySpan<double> values)
    {
        var median = MedianRiseOf(values);
        var rises = 0;
        var usual = 0;
        var ties = 0;
        var falls = 0;
        var least = double.MaxValue;
        var isWhole = true;
        var last = double.NaN;
        foreach (var value in values)
        {
            if (!double.IsFinite(value))
                continue;
            var rise = value - last;
            rises += rise > 0 ? 1 : 0;
            usual += rise > 0 && Math.Abs(rise - median) <= RiseTolerance * median ? 1 : 0;
            ties += rise == 0 ? 1 : 0;
            falls += rise < 0 ? 1 : 0;
            least = rise > 0 && rise < least ? rise : least;
            isWhole = isWhole && double.IsInteger(value);
            last = value;
        }
        return rises == 0
            ? new(0, ties, falls, 0, 0, 0, isWhole)
            : new(rises, ties, falls, least, Math.Max(median, least), usual, isWhole);
    }

    /// <summary>Whether the values rise in equal steps, without a gap.</summary>
    public static bool IsEven(double[] values) =>
        values.Length > 2
        && values[^1] > values[0]
        && StrayOf(values) < MaxStray * (values[^1] - values[0]) / (values.Length - 1);

    /// <summary>The largest distance of a value from the straight line between the first and the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double StrayOf(double[] values)
    {
        var step = (values[^1] - values[0]) / (values.Length - 1);
        var stray = 0.0;
        for (var k = 0; k < values.Length; k++)
            stray = Math.Max(stray, Math.Abs(values[k] - values[0] - k * step));
        return stray;
    }

    private static double MedianRiseOf(ReadOnlySpan<double> values)
    {
        List<double> rises = [];
        var steps = values.Length - 1;
        for (var k = 0; k < Math.Min(steps, SampledSteps); k++)
        {
            var row = steps <= SampledSteps ? k : (int)(k * Stride % steps);
            if (values[row + 1] - values[row] is > 0 and < double.MaxValue and var rise)
                rises.Add(rise);
        }
        return rises.Count == 0 ? 0 : ArrayStatistics.OrderStatisticInplace(rises.ToArray(), (rises.Count + 1) / 2);
    }
}

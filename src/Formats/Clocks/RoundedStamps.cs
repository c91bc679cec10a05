namespace LOpInf.Formats;

/// <summary>Restores the even step of stamps that were rounded when they were printed or stored.</summary>
internal static class RoundedStamps
{
    // In steps: a smaller distance from an even step needs no mending, and a larger one cannot be rounding.
    private const double MinStray = 1e-6;
    private const double MaxStray = 0.45;

    // The last stamps are the largest, and so have the coarsest last digit where the number of digits is fixed.
    private const int CheckedStamps = 16;

    // A stamp is a whole number of last digits if it is within this part of one.
    private const double DigitTolerance = 1e-4;

    // Half a digit's error at each end may add up to a hair more than one digit.
    private const double DigitMargin = 1.001;

    // Two roundings to single precision, relative to the stamp.
    private const double SingleRounding = 2e-7;

    /// <param name="resolution">How far off a stamp may be because it was stored as a double far from zero.</param>
    public static double[] Restored(double[] stamps, double resolution)
    {
        if (stamps.Length < 3)
            return stamps;
        if (IsSummedInSinglePrecision(stamps))
            return Even(stamps[0], stamps[1] - stamps[0], stamps.Length);
        var step = (stamps[^1] - stamps[0]) / (stamps.Length - 1);
        var stray = Spacing.StrayOf(stamps);
        if (stray < MinStray * step || stray > MaxStray * step)
            return stamps;

        var digit = Math.Pow(10, Math.Ceiling(Math.Log10(stray / DigitMargin)));
        var isPrinted =
            stamps.Length >= Spacing.MinSamples
            && stamps.TakeLast(CheckedStamps).All(stamp => Math.Abs(stamp / digit - Math.Round(stamp / digit)) < DigitTolerance);
        var largest = Math.Max(Math.Abs(stamps[0]), Math.Abs(stamps[^1]));
        var isSingle = stray < SingleRounding * largest && stamps.All(stamp => (float)stamp == stamp);
        return isPrinted || isSingle || stray <= resolution ? Even(stamps[0], step, stamps.Length) : stamps;
    }

    public static double[] Even(double start, double step, int count)
    {
        var even = GC.AllocateUninitializedArray<double>(count);
        for (var k = 0; k < count; k++)
            even[k] = start + k * step;
        return even;
    }

    /// <summary>Some analysers add the step to the last stamp, whose rounding errors then add up to parts of a step.</summary>
    private static bool IsSummedInSinglePrecision(double[] stamps)
    {
        var step = (float)(stamps[1] - stamps[0]);
        return stamps.Zip(stamps.Skip(1)).All(pair => (float)pair.First + step == pair.Second);
    }
}

namespace LOpInf.Formats;

/// <summary>
/// The origin of clocks that count from long ago, as from 1970. A double cannot hold such stamps to a small part of a
/// step, so they are counted from the first. Files that are read with one Epoch stay on one clock.
/// </summary>
internal sealed class Epoch
{
    // A clock is far from zero after three years, or where the rounding of a double comes to a 100,000th of a step.
    private const double FarSeconds = 1e8;
    private const double FarSteps = 1e11;

    // A stamp that was held in a double, and the line that it is compared with, are each rounded once.
    private const double Roundings = 2;

    // Beyond this a decimal cannot hold the stamp and its unit.
    private const double MaxExact = 1e24;

    /// <summary>Up to this, a double holds every whole number.</summary>
    public const double MaxWhole = 1L << 53;

    private decimal? origin;

    /// <summary>In seconds on the files' own clock. Zero until a far clock has been met.</summary>
    public double Origin => (double)(origin ?? 0);

    public static bool IsFar(double seconds, double step) =>
        step > 0 && Math.Abs(seconds) > (Math.Abs(seconds) >= FarSeconds ? FarSeconds : FarSteps) * step;

    /// <summary>How far from even a far clock may be by rounding alone, as its writer may have held it in doubles.</summary>
    public static double ResolutionOf(Clock clock)
    {
        var first = Math.Abs(clock.Stamps[0]);
        return clock.Exact is not null && clock.Spacing.IsWhole ? 0 : Roundings * (Math.BitIncrement(first) - first);
    }

    /// <summary>The stamps since the origin, in their own unit.</summary>
    public double[] Since(Clock clock, TimeUnit unit)
    {
        if (clock.Stamps.Any(stamp => Math.Abs(stamp) > MaxExact * Math.Min(1, unit.PerSecond)))
            return [.. clock.Stamps.Select(stamp => stamp - clock.Stamps[0])];

        // Converting a double would keep 15 digits only.
        decimal Exact(int row) => clock.Exact?.Invoke(row) ?? Dialect.Exact($"{clock.Stamps[row]:R}") ?? 0;
        var perSecond = (decimal)unit.PerSecond;
        var first = origin is null ? Exact(0) : origin.Value * perSecond;
        origin ??= first / perSecond;

        // A double holds a whole number exactly, so its digits need not be read again.
        var rounded = (double)first;
        if (clock.Spacing.IsWhole && decimal.IsInteger(first) && clock.Stamps.All(stamp => Math.Abs(stamp) < MaxWhole))
            return Array.ConvertAll(clock.Stamps, stamp => stamp - rounded);
        var since = new double[clock.Stamps.Length];
        double Since(int row) => (double)(Exact(row) - first);
        if (Spacing.StrayOf(clock.Stamps) < ResolutionOf(clock))
            return RoundedStamps.Even(Since(0), (Since(since.Length - 1) - Since(0)) / (since.Length - 1), since.Length);
        Parallel.For(0, since.Length, row => since[row] = Since(row));
        return since;
    }
}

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

    // Beyond this a decimal cannot hold the stamp and its unit.
    private const double MaxExact = 1e24;

    private decimal? origin;

    /// <summary>In seconds on the files' own clock. Zero until a far clock has been met.</summary>
    public double Origin => (double)(origin ?? 0);

    public static bool IsFar(double seconds, double step) =>
        step > 0 && Math.Abs(seconds) > (Math.Abs(seconds) >= FarSeconds ? FarSeconds : FarSteps) * step;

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
        return [.. Enumerable.Range(0, clock.Stamps.Length).Select(row => (double)(Exact(row) - first))];
    }
}

using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>Counts arithmetic on this thread. A search that stops by this count, not by the clock, is repeatable.</summary>
internal static class Effort
{
    [ThreadStatic]
    private static double operations;

    /// <summary>Counts multiply-adds of a large matrix product, or work that takes as long.</summary>
    public static void Add(double count) => operations += count;

    /// <summary>Of one Newmark step.</summary>
    public static double OfStep(Dynamics dynamics) => 4000 * (1 + dynamics.Terms.Count) + 60.0 * dynamics.Constants;

    /// <summary>Does some work, and returns with its result about the seconds that it takes on one core.</summary>
    public static (T Result, double Seconds) Of<T>(Func<T> work)
    {
        var outer = operations;
        operations = 0;
        var result = work();
        (var own, operations) = (operations, outer);
        return (result, own / 6.5e9);
    }
}

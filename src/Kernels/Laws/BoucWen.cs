using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>
/// Bouc and Wen's hysteresis with the exponent one. The force is k z, with z' = s' - a |s'| z - (a - c) s' |z|.
/// So dz/ds is 1 - (2a - c) |z| while |z| is loaded, and 1 + c |z| while it is unloaded. The first is never the larger,
/// which makes the law passive for all a, c ≥ 0. Where 2a > c, z saturates at 1 / (2a - c).
/// </summary>
internal readonly struct BoucWen : ILaw
{
    public const int Stiffness = 0;
    public const int Dissipation = 1;
    public const int Unloading = 2;

    public static LawDescription Description =>
        new("bouc_wen", new("stiffness", 0) { ScalesForce = true }, new("dissipation", 0), new("unloading", 0))
        {
            HasMemory = true,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Force<T, TCoefficients>(LawState<T> at, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T> => c[Stiffness] * at.Memory;

    /// <summary>What unloading gives back: k (|z| / c - ln(1 + c |z|) / c²).</summary>
    public static T Energy<T, TCoefficients>(LawState<T> at, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T> =>
        c[Stiffness] * at.Memory * at.Memory * Relaxation.LogRemainder(c[Unloading] * T.Abs(at.Memory));

    public static T MemoryRate<T, TCoefficients>(LawState<T> at, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T> =>
        at.Rate - c[Dissipation] * T.Abs(at.Rate) * at.Memory - (c[Dissipation] - c[Unloading]) * at.Rate * T.Abs(at.Memory);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T NextMemory<T, TCoefficients>(T memory, T travel, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T>
    {
        // Seen along the travel, a negative z is unloaded until it is zero, and a positive one is loaded.
        var sense = T.Sign(travel);
        var distance = sense * travel;
        var along = sense * memory;
        var toUnload = T.PositivePart(-along);
        var untilZero = Relaxation.DistanceToZero(toUnload, c[Unloading]);

        // Only the last of the two stages needs its exponential.
        var start = T.IfAtMost(untilZero, distance, along + toUnload, along);
        var remaining = T.IfAtMost(untilZero, distance, distance - untilZero, distance);
        var decay = T.IfAtMost(untilZero, distance, 2 * c[Dissipation] - c[Unloading], c[Unloading]);
        return sense * Relaxation.After(start, remaining, decay);
    }
}

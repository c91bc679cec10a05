using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>
/// Dahl's friction: a spring k whose stretch z follows the motion, and saturates at the slip distance d.
/// The force is k z, with z' = s' - |s'| z / d.
/// </summary>
internal readonly struct Dahl : ILaw
{
    public const int Stiffness = 0;
    public const int Slip = 1;

    public static LawDescription Description =>
        new("dahl", new("stiffness", 0) { ScalesForce = true }, new("slip", Coefficient.Positive)) { HasMemory = true };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Force<T, TCoefficients>(LawState<T> at, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T> => c[Stiffness] * at.Memory;

    public static T Energy<T, TCoefficients>(LawState<T> at, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T> => c[Stiffness] * at.Memory * at.Memory / 2;

    public static T MemoryRate<T, TCoefficients>(LawState<T> at, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T> => at.Rate - T.Abs(at.Rate) * at.Memory / c[Slip];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T NextMemory<T, TCoefficients>(T memory, T travel, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T>
    {
        var sense = T.Sign(travel);
        return sense * Relaxation.After(sense * memory, sense * travel, 1 / c[Slip]);
    }
}

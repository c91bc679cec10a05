using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>
/// A spring k in series with a Coulomb slider. The spring's stretch z follows the motion until it is the slip distance,
/// and the force is k z. Several of them along one direction make an Iwan joint.
/// </summary>
internal readonly struct Jenkins : ILaw
{
    public const int Stiffness = 0;
    public const int Slip = 1;

    public static LawDescription Description =>
        new("jenkins", new("stiffness", 0) { ScalesForce = true }, new("slip", 0)) { HasMemory = true };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Force<T, TCoefficients>(LawState<T> at, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T> => c[Stiffness] * at.Memory;

    public static T Energy<T, TCoefficients>(LawState<T> at, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T> => c[Stiffness] * at.Memory * at.Memory / 2;

    public static T MemoryRate<T, TCoefficients>(LawState<T> at, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T> =>
        T.IfAtMost(c[Slip], at.Memory * T.Sign(at.Rate), 0, at.Rate);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T NextMemory<T, TCoefficients>(T memory, T travel, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T>
    {
        var stuck = memory + travel;
        return T.IfAtMost(c[Slip], T.Abs(stuck), T.Sign(stuck) * c[Slip], stuck);
    }
}

using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>Free play: the same <see cref="Stop"/> on both sides, each after a gap of its own.</summary>
internal readonly struct Clearance : ILaw
{
    public const int Stiffness = 0;
    public const int GapAbove = 1;
    public const int GapBelow = 2;

    public static LawDescription Description =>
        new("clearance", new("stiffness", 0) { ScalesForce = true }, new("gap_above", 0), new("gap_below", 0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Force<T, TCoefficients>(LawState<T> at, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T> => c[Stiffness] * Penetration(at.Stretch, c);

    public static T Energy<T, TCoefficients>(LawState<T> at, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T> => Force(at, c) * Penetration(at.Stretch, c) / 2;

    /// <summary>It has the sign of the stretch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Penetration<T, TCoefficients>(T stretch, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T> =>
        Stop.Penetration(stretch, c[GapAbove]) - Stop.Penetration(-stretch, c[GapBelow]);
}

using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>A stop on one side: a spring k that acts once the stretch has closed a gap. The force is k max(s - gap, 0).</summary>
internal readonly struct Stop : ILaw
{
    public const int Stiffness = 0;
    public const int Gap = 1;

    public static LawDescription Description => new("stop", new("stiffness", 0) { ScalesForce = true }, new("gap", 0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Force<T, TCoefficients>(LawState<T> at, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T> => c[Stiffness] * Penetration(at.Stretch, c[Gap]);

    public static T Energy<T, TCoefficients>(LawState<T> at, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T> => Force(at, c) * Penetration(at.Stretch, c[Gap]) / 2;

    /// <summary>How far a stretch has gone beyond a gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Penetration<T>(T stretch, T gap) where T : IReal<T> => T.PositivePart(stretch - gap);
}

using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>
/// One unit of the paper's networks: the energy is c swish(g (s - b)) / g, less its tangent at rest. So the force
/// rises by about c where s passes the bend b, and the more sharply the larger the gain g.
/// </summary>
internal readonly struct Swish : ILaw
{
    public const int Strength = 0;
    public const int Bend = 1;
    public const int Gain = 2;

    public static LawDescription Description =>
        new("swish", new("coefficients") { ScalesForce = true }, new("bends"), new("gains", Coefficient.Positive));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Force<T, TCoefficients>(LawState<T> at, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T>
    {
        var here = c[Gain] * (at.Stretch - c[Bend]);
        var atRest = c[Gain] * -c[Bend];
        return c[Strength] * (Slope(here) - Slope(atRest));
    }

    public static T Energy<T, TCoefficients>(LawState<T> at, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T>
    {
        var here = c[Gain] * (at.Stretch - c[Bend]);
        var atRest = c[Gain] * -c[Bend];
        var rise = here * Logistic(here) - atRest * Logistic(atRest);
        return c[Strength] * (rise / c[Gain] - at.Stretch * Slope(atRest));
    }

    /// <summary>swish(x) is x times this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Logistic<T>(T x) where T : IReal<T> => 1 / (1 + T.Exp(-x));

    /// <summary>swish'(x), given the logistic function at x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Slope<T>(T x, T logistic) where T : IReal<T> => logistic * T.MultiplyAdd(x, 1 - logistic, 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Slope<T>(T x) where T : IReal<T> => Slope(x, Logistic(x));
}

using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>
/// c s (s² + ε²)^((p - 1) / 2), which is c |s|^p sign s away from zero.
/// On the velocity, p = 0 is dry friction and p = 2 is drag. Joints lie between 1 and 2.
/// </summary>
internal readonly struct PowerLaw : ILaw
{
    public const int Strength = 0;
    public const int Exponent = 1;
    public const int Smoothing = 2;

    public static LawDescription Description =>
        new(
            "power_law",
            new("coefficients") { ScalesForce = true },
            new("exponents", 0, 8),
            new("smoothing", Coefficient.Positive)
        )
        {
            HasLinearLimit = false,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Force<T, TCoefficients>(LawState<T> at, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T>
    {
        var s = at.Stretch;
        var square = T.MultiplyAdd(s, s, c[Smoothing] * c[Smoothing]);
        return c[Strength] * s * T.Pow(square, 0.5 * (c[Exponent] - 1));
    }

    public static T Energy<T, TCoefficients>(LawState<T> at, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T>
    {
        var power = c[Exponent] + 1;
        var atRest = c[Smoothing] * c[Smoothing];
        var square = at.Stretch * at.Stretch + atRest;
        return c[Strength] * (T.Pow(square, power / 2) - T.Pow(atRest, power / 2)) / power;
    }
}

using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>c₀ s² + c₁ s³ + …: a polynomial spring or damper. K and C hold the linear part.</summary>
internal readonly struct Ridge : ILaw
{
    public const int LowestPower = 2;

    public static LawDescription Description =>
        new("ridge", new Coefficient("coefficients") { ScalesForce = true, IsSeries = true });

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Force<T, TCoefficients>(LawState<T> at, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T>
    {
        var s = at.Stretch;
        var sum = c[c.Count - 1];
        for (var k = c.Count - 2; k >= 0; k--)
            sum = T.MultiplyAdd(sum, s, c[k]);
        return sum * s * s;
    }

    public static T Energy<T, TCoefficients>(LawState<T> at, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T>
    {
        var s = at.Stretch;
        T sum = 0;
        for (var k = c.Count - 1; k >= 0; k--)
            sum = sum * s + c[k] / (LowestPower + k + 1);
        return sum * s * s * s;
    }
}

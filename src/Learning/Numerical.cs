namespace LOpInf.Learning;

internal static class Numerical
{
    /// <summary>
    /// Added to a divisor, or to the argument of a logarithm, that may be exactly zero. It changes no other value.
    /// </summary>
    public const double Tiny = 1e-300;
}

using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using MathNet.Numerics.Statistics;

namespace LOpInf.Learning;

/// <summary>
/// One of two stable rest positions of a coordinate, as in a buckled beam. The mean of such a motion is the ridge between them,
/// about which nothing swings, so a model takes a well as its origin. Its polynomials then hold the other.
/// </summary>
/// <param name="Omega">The angular frequency of small motion in it.</param>
internal sealed record Well(double Position, double Omega)
{
    // Over two wells, a cubic explains far more of the accelerations than a line does: this multiple, and this part besides.
    // Where it does not, its further roots come from noise or from other coordinates.
    private const double MinGainOverLine = 1.2;
    private const double MinExplained = 0.05;

    // The cubic must be determined by many more nodes than it has coefficients.
    private const int MinNodes = 40;

    /// <summary>The well that the motion spends more time in. Null unless it visits two.</summary>
    public static Well? Of(double[] positions, double[] accelerations)
    {
        var scale = positions.Max(Math.Abs);
        if (positions.Length < MinNodes || !(scale > 0))
            return null;

        double[] x = [.. positions.Select(position => position / scale)];
        var cubic = Polynomial.Fit(x, accelerations, order: 3);
        var c = cubic.Coefficients;
        var explained = GoodnessOfFit.CoefficientOfDetermination(cubic.Evaluate(x), accelerations);
        if (!(c[3] < 0 && explained > MinGainOverLine * GoodnessOfFit.RSquared(x, accelerations) + MinExplained))
            return null;

        var (first, second, third) = Cubic.RealRoots(c[0] / c[3], c[1] / c[3], c[2] / c[3]);
        double[] roots = [.. new[] { first, second, third }.Where(double.IsFinite).Order()];
        if (roots is not [var lower, var ridge, var upper] || lower < x.Min() || upper > x.Max())
            return null;

        var chosen = x.Median() < ridge ? lower : upper;
        var stiffness = -cubic.Differentiate().Evaluate(chosen) / scale;
        return stiffness > 0 ? new Well(scale * chosen, Math.Sqrt(stiffness)) : null;
    }
}

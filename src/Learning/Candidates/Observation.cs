using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>How the coordinates of the basis follow from a candidate's motion. Matrices have a row for each coordinate.</summary>
/// <param name="Orders">The order of the derivative of q that each coordinate measures.</param>
/// <param name="Shapes">They multiply that derivative.</param>
internal sealed record Observation(int[] Orders, Vector<double> Offset, Matrix<double> Shapes)
{
    /// <summary>
    /// They multiply the derivative that is a quarter of a cycle off, and so shift each mode's phase. May be null.
    /// </summary>
    public Matrix<double>? Lags { get; init; }

    /// <summary>D. Null where the inputs show only through the motion.</summary>
    public Matrix<double>? Feedthrough { get; init; }

    /// <summary>What products of the positions add. Null where the coordinates are linear in them.</summary>
    public PolynomialMap? Curvature { get; init; }

    /// <summary>The order of the derivative that the lags of a coordinate multiply.</summary>
    public static int LagOrder(int order) => order == 1 ? 2 : 1;

    /// <summary>The matrix of each derivative of q that is seen at all.</summary>
    public (int Order, Matrix<double> Matrix)[] ByOrder() =>
        [
            .. ByOrder(Shapes, order => order)
                .Concat(LagsByOrder())
                .GroupBy(term => term.Order, term => term.Matrix)
                .Select(alike => (alike.Key, alike.Aggregate((a, b) => a + b))),
        ];

    public IEnumerable<(int Order, Matrix<double> Matrix)> LagsByOrder() => Lags is null ? [] : ByOrder(Lags, LagOrder);

    /// <summary>For each mode, the size of the weighted coordinates at a position of unit amplitude.</summary>
    public double[] Gains(double[] omegas, double[] weights)
    {
        var terms = ByOrder();
        double Squares(int mode, int order, Matrix<double> matrix) =>
            weights.Select((weight, i) => Math.Pow(weight * matrix[i, mode] * Math.Pow(omegas[mode], order), 2)).Sum();
        return [.. omegas.Select((_, mode) => Math.Sqrt(terms.Sum(term => Squares(mode, term.Order, term.Matrix))))];
    }

    private IEnumerable<(int Order, Matrix<double> Matrix)> ByOrder(Matrix<double> matrix, Func<int, int> seenBy) =>
        Orders
            .Select(seenBy)
            .Distinct()
            .Select(order => (order, matrix.MapIndexed((i, _, entry) => seenBy(Orders[i]) == order ? entry : 0)));
}

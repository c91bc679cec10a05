using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>A polynomial function from some coordinates to others.</summary>
/// <param name="Factors">Of each monomial: see <see cref="Monomials"/>.</param>
/// <param name="Coefficients">A row for each result, and a column for each monomial.</param>
internal sealed record PolynomialMap(int[][] Factors, Matrix<double> Coefficients)
{
    public int Degree => Factors[^1].Length;

    /// <summary>By ridge regression on all monomials up to a degree. Both matrices have a column for each sample.</summary>
    /// <param name="penalty">
    /// On the squared coefficients, against the mean squared error, where the largest argument is scaled to one. All share that
    /// scale, so that the products of weak ones, which tell little and extrapolate badly, get little weight.
    /// </param>
    public static PolynomialMap Fit(Matrix<double> arguments, Matrix<double> results, int degree, double penalty)
    {
        var factors = Monomials.OfDegrees(arguments.RowCount, 0, degree);
        var scale = arguments.Enumerate().Max(Math.Abs) + Numerical.Tiny;
        var design = MatrixView.Of(ValuesOf(factors, arguments / scale)).Transposed;
        var normal = Cholesky.Of(design.Gram(), penalty * design.Rows)!;
        var solved = normal.Solve(design.Transposed.Times(MatrixView.Of(results).Transposed));
        double Unscaled(int result, int monomial) => solved[monomial, result] / Math.Pow(scale, factors[monomial].Length);
        return new PolynomialMap(factors, CreateMatrix.Dense(results.RowCount, factors.Length, Unscaled));
    }

    /// <summary>With a column for each column of the arguments. Rows beyond those that the map uses are ignored.</summary>
    public Matrix<double> Apply(Matrix<double> arguments) =>
        MatrixView.Of(Coefficients).Times(MatrixView.Of(ValuesOf(Factors, arguments))).ToMatrix();

    /// <summary>Adds the results at one point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(ReadOnlySpan<double> x, Span<double> results)
    {
        for (var k = 0; k < Factors.Length; k++)
        {
            var value = Monomials.Value(Factors[k], x);
            for (var i = 0; i < results.Length; i++)
                results[i] += Coefficients.At(i, k) * value;
        }
    }

    /// <summary>Adds the derivative of result i by argument j to slopes[i · x.Length + j].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSlopes(ReadOnlySpan<double> x, Span<double> slopes)
    {
        for (var k = 0; k < Factors.Length; k++)
        {
            ReadOnlySpan<int> factors = Factors[k];
            for (var place = 0; place < factors.Length; place++)
            {
                var others = Monomials.Value(factors[..place], x) * Monomials.Value(factors[(place + 1)..], x);
                for (var i = 0; i < Coefficients.RowCount; i++)
                    slopes[i * x.Length + factors[place]] += Coefficients.At(i, k) * others;
            }
        }
    }

    /// <summary>Monomials × samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Matrix<double> ValuesOf(int[][] factors, Matrix<double> arguments)
    {
        var flat = Mechanics.Operators.flat(arguments);
        var values = new double[factors.Length * arguments.ColumnCount];
        for (var sample = 0; sample < arguments.ColumnCount; sample++)
        {
            var x = flat.AsSpan(sample * arguments.RowCount, arguments.RowCount);
            for (var k = 0; k < factors.Length; k++)
                values[sample * factors.Length + k] = Monomials.Value(factors[k], x);
        }
        return Mechanics.Operators.columns(factors.Length, values);
    }
}

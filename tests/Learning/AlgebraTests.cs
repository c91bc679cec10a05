using LOpInf.Learning;
using Cholesky = LOpInf.Learning.Cholesky;

namespace LOpInf.Tests;

/// <summary>The dense algebra, against MathNet's plain loops. The sizes fall on, beside and beyond its tiles and blocks.</summary>
public class AlgebraTests
{
    private readonly Random random = new(0);

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(6, 5, 16)]
    [InlineData(7, 193, 17)]
    [InlineData(131, 400, 29)]
    [InlineData(5, 3, 2060)]
    public void Products_of_blocks_are_right_in_either_storage_order_and_touch_nothing_else(int rows, int depth, int columns)
    {
        var left = random.Normal(rows, depth, 1);
        var right = random.Normal(depth, columns, 1);
        var before = random.Normal(rows + 2, columns + 2, 1);
        var expected = before.Clone();
        expected.SetSubMatrix(1, 1, before.SubMatrix(1, rows, 1, columns) - 2 * left * right);
        foreach (var leftView in BothOrders(left))
            foreach (var rightView in BothOrders(right))
                foreach (var target in BothOrders(before))
                {
                    target.Block(1, rows, 1, columns).AddProduct(-2, leftView, rightView);
                    AssertClose(expected, target);
                }

        var vector = right.Column(0);
        Assert.All(
            BothOrders(left),
            view => AssertClose((left * vector).ToColumnMatrix(), new MatrixView(view.Times(vector.ToArray()), rows, 1))
        );
    }

    [Fact]
    public void Every_lane_width_gives_the_same_bits()
    {
        var left = MatrixView.Of(random.Normal(20, 500, 1));
        var right = MatrixView.Of(random.Normal(500, 37, 1));
        double[] Product<T>()
            where T : unmanaged, ILane<T>
        {
            var product = new MatrixView(20, 37);
            TiledProduct<T>.Add(product, 0.3, left, right, upperOnly: false);
            return product.ToArray();
        }

        Assert.Equal(Product<Lane128>(), Product<Lane256>());
        Assert.Equal(Product<Lane128>(), Product<Lane512>());
    }

    [Fact]
    public void Shapes_that_do_not_agree_are_refused()
    {
        var matrix = new MatrixView(3, 4);
        Assert.Throws<ArgumentException>(() => matrix.Times(matrix));
        Assert.Throws<ArgumentOutOfRangeException>(() => matrix.Block(1, 3, 0, 4));
        Assert.Throws<ArgumentOutOfRangeException>(() => new MatrixView(new double[11], 3, 4));
    }

    [Theory]
    [InlineData(3, 1)]
    [InlineData(200, 131)]
    public void A_gram_matrix_is_the_product_with_the_transpose(int rows, int columns)
    {
        var matrix = random.Normal(rows, columns, 1);
        Assert.All(BothOrders(matrix), view => AssertClose(matrix.TransposeThisAndMultiply(matrix), view.Gram()));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(13)]
    [InlineData(270)]
    public void Cholesky_gives_back_a_known_solution_and_the_determinant(int size)
    {
        var root = random.Normal(size, size, 1 / Math.Sqrt(size));
        var matrix = root.TransposeThisAndMultiply(root);
        var shifted = matrix + 0.5 * CreateMatrix.DenseIdentity<double>(size);
        var solution = random.Normal(size, 9, 1);
        var right = shifted * solution;

        var factor = Cholesky.Of(MatrixView.Of(matrix), shift: 0.5);
        AssertClose(solution, factor.Solve(MatrixView.Of(right)));
        AssertClose(solution.SubMatrix(0, size, 0, 1), new MatrixView(factor.Solve(right.Column(0).ToArray()), size, 1));
        Assert.Equal(Math.Log(shifted.LU().Determinant), factor.LogDeterminant, 1e-10);
    }

    [Theory]
    [InlineData(1.001)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void Cholesky_refuses_a_matrix_that_is_not_positive_definite(double corner)
    {
        var matrix = CreateMatrix.DenseIdentity<double>(40);
        matrix[0, 39] = matrix[39, 0] = corner;
        Assert.Null(Cholesky.Of(MatrixView.Of(matrix)));
    }

    private static MatrixView[] BothOrders(Matrix<double> matrix) => [MatrixView.Of(matrix.Clone()), MatrixView.Of(matrix).Copy()];

    private static void AssertClose(Matrix<double> expected, MatrixView found) =>
        Assert.InRange(Make.RelativeError(expected, found.ToMatrix()), 0, 1e-13);
}

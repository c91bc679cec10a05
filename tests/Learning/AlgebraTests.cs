using LOpInf.Learning;
using Cholesky = LOpInf.Learning.Cholesky;

namespace LOpInf.Tests;

/// <summary>Against MathNet and known answers, at sizes on, beside and beyond the tiles and blocks.</summary>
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

    [Theory]
    [InlineData(1, 1, 1, 1)]
    [InlineData(25, 25, 25, 1)]
    [InlineData(300, 61, 61, 1e170)]
    [InlineData(300, 61, 7, 1e-170)]
    [InlineData(300, 96, 1, 1e-20)]
    public void Q_is_orthonormal_and_gives_the_matrix_back_whatever_its_scale_and_however_its_columns_repeat(
        int rows,
        int columns,
        int distinct,
        double scale
    )
    {
        var values = random.Normal(rows, distinct, 1);
        var matrix = CreateMatrix.Dense(rows, columns, (i, j) => j == 5 ? 0 : values[i, j % distinct]);
        var qr = new Householder(MatrixView.Of(scale * matrix));
        var q = MatrixView.Of(random.Normal(rows, columns, 1));
        qr.WriteQ(q);

        var r = qr.R.ToMatrix() / scale;
        Assert.Equal(r.UpperTriangle(), r);
        AssertClose(CreateMatrix.DenseIdentity<double>(columns), q.Gram());
        AssertClose(matrix, MatrixView.Of(q.ToMatrix() * r));
    }

    [Theory]
    [InlineData(20, 70, 1)]
    [InlineData(20, 20, 1e170)]
    [InlineData(70, 20, 1e-170)]
    public void The_singular_values_and_vectors_are_those_that_a_matrix_was_built_from(int rows, int columns, double scale)
    {
        double[] values = [.. Enumerable.Range(0, 20).Select(k => 20.0 - k)];
        var left = random.Normal(rows, 20, 1).QR().Q;
        var right = random.Normal(columns, 20, 1).QR().Q;
        var matrix = left * CreateMatrix.DenseOfDiagonalArray(values) * right.Transpose();

        var svd = Svd.Of(MatrixView.Of(scale * matrix).Copy());
        Assert.InRange(Make.RelativeError(values, [.. svd.Values.Select(value => value / scale)]), 0, 1e-13);
        var overlaps = left.TransposeThisAndMultiply(svd.LeftVectors.ToMatrix()).PointwiseAbs();
        AssertClose(CreateMatrix.DenseIdentity<double>(20), MatrixView.Of(overlaps));
    }

    private static MatrixView[] BothOrders(Matrix<double> matrix) =>
        [MatrixView.Of(matrix.Clone()), MatrixView.Of(matrix).Copy()];

    private static void AssertClose(Matrix<double> expected, MatrixView found) =>
        Assert.InRange(Make.RelativeError(expected, found.ToMatrix()), 0, 1e-13);
}

namespace LOpInf.Tests;

public class DenseTests
{
    [Fact]
    public void A_product_is_MathNets_and_a_solve_undoes_it_even_with_a_zero_diagonal()
    {
        var random = new Random(0);
        var matrix = random.Normal(19, 19, 1);
        matrix.SetDiagonal(new double[19]);
        var unknowns = random.Normal(19, 3, 1);
        Assert.InRange(Make.RelativeError(matrix * unknowns, Dense.product(matrix, unknowns)), 0, 1e-14);
        Assert.InRange(Make.RelativeError(unknowns, Dense.solve(matrix, matrix * unknowns)), 0, 1e-12);
    }
}

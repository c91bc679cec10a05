using LOpInf.Learning;

namespace LOpInf.Tests;

public class PodTests
{
    [Theory]
    [InlineData(12, 300)]
    [InlineData(300, 12)]
    public void A_matrix_built_from_its_decomposition_gives_it_back(int channels, int samples)
    {
        var random = new Random(0);
        double[] values = [5, 1, 1e-3, 1e-7];
        var modes = random.Normal(channels, 4, 1).QR().Q;
        var snapshots = modes * CreateMatrix.DenseOfDiagonalArray(values) * random.Normal(samples, 4, 1).QR().Q.Transpose();
        var pod = Pod.Of([snapshots.SubMatrix(0, channels, 0, 5), snapshots.SubMatrix(0, channels, 5, samples - 5)]);

        Assert.Equal(4, pod.NumericalRank);
        Assert.All(values.Zip(pod.SingularValues), pair => Assert.Equal(1, pair.Second / pair.First, 1e-6));
        Assert.InRange(
            Make.RelativeError(
                CreateMatrix.DenseIdentity<double>(4),
                modes.TransposeThisAndMultiply(pod.Basis(4)).PointwiseAbs()
            ),
            0,
            1e-6
        );
        Assert.Equal(1e-3 / Math.Sqrt(26), pod.ProjectionError(2), 1e-9);
    }

    [Fact]
    public void The_sketch_of_blocks_has_the_singular_values_of_the_exact_decomposition_down_to_the_smallest()
    {
        var random = new Random(0);
        double[] values = [.. Enumerable.Range(0, 130).Select(k => Math.Pow(10, -k / 6.0))];
        var snapshots =
            random.Normal(900, 130, 1).QR().Q
            * CreateMatrix.DenseOfDiagonalArray(values)
            * random.Normal(200, 130, 1).QR().Q.Transpose();
        var record = new Record("test", Make.Channels(900), Make.Times(200, 1), snapshots);
        var sketch = Sketch.Of([record.Slice(0, 70), record.Slice(70, 130)], [.. Enumerable.Repeat(1.0, 900)], _ => { });

        var (found, exact) = (Pod.Of(sketch.Coordinates), Pod.Of([snapshots]));
        Assert.All(Enumerable.Range(0, 64), k => Assert.Equal(1, found.SingularValues[k] / values[k], 1e-4));
        var overlap = exact.Basis(50).TransposeThisAndMultiply(sketch.Directions * found.Basis(50)).PointwiseAbs();
        Assert.InRange(Make.RelativeError(CreateMatrix.DenseIdentity<double>(50), overlap), 0, 1e-6);
    }

    [Fact]
    public void The_sketch_says_how_much_of_the_weighted_variation_it_leaves_out()
    {
        var random = new Random(0);
        var snapshots = random.Normal(450, 150, 1) + 3;
        double[] weights = [.. Enumerable.Range(0, 450).Select(i => 1.0 + i % 3)];
        var record = new Record("test", Make.Channels(450), Make.Times(150, 1), snapshots);
        var sketch = Sketch.Of([record], weights, _ => { });

        var weighted = CreateMatrix.DenseOfDiagonalArray(weights) * snapshots;
        var coordinates = sketch.Coordinates.Single();
        var outside = (weighted - sketch.Directions * coordinates).FrobeniusNorm();
        var means = weighted.RowSums() / 150;
        var variation = weighted.MapIndexed((i, _, value) => value - means[i]).FrobeniusNorm();
        Assert.InRange(Make.RelativeError(sketch.Directions.TransposeThisAndMultiply(weighted), coordinates), 0, 1e-13);
        Assert.Equal(outside / variation, sketch.Lost, 1e-3);
    }
}

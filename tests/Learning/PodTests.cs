using LOpInf.Learning;

namespace LOpInf.Tests;

public class PodTests
{
    [Theory]
    [InlineData(12, 300)]
    [InlineData(300, 12)]
    [InlineData(500, 450)]
    public void A_matrix_built_from_its_decomposition_gives_it_back(int channels, int samples)
    {
        var random = new Random(0);
        double[] values = [5, 1, 1e-3, 1e-7];
        var modes = random.Normal(channels, 4, 1).QR().Q;
        var snapshots = modes * CreateMatrix.DenseOfDiagonalArray(values) * random.Normal(samples, 4, 1).QR().Q.Transpose();
        var pod = Pod.Of([snapshots.SubMatrix(0, channels, 0, 5), snapshots.SubMatrix(0, channels, 5, samples - 5)]);

        Assert.Equal(4, pod.NumericalRank);
        Assert.All(values.Zip(pod.SingularValues), pair => Assert.Equal(1, pair.Second / pair.First, 1e-6));
        Assert.InRange(Make.RelativeError(CreateMatrix.DenseIdentity<double>(4), modes.TransposeThisAndMultiply(pod.Basis(4)).PointwiseAbs()), 0, 1e-6);
        Assert.Equal(1e-3 / Math.Sqrt(26), pod.ProjectionError(2), 1e-9);
    }
}

using Complex = System.Numerics.Complex;

namespace LOpInf.Tests;

public class FftTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(256)]
    [InlineData(16)]
    [InlineData(1 << 18)]
    public void Bins_are_the_sums_that_define_them_and_the_way_back_gives_the_values(int length)
    {
        var random = new Random(length);
        Complex[] values = [.. random.Normal(2 * length).Chunk(2).Select(pair => new Complex(pair[0], pair[1]))];
        Complex[] bins = [.. values];
        Fft.Forward(bins);
        foreach (var k in new[] { 0, length / 2, length - 1, random.Next(length) })
        {
            Complex Turned(Complex value, int j) =>
                value * Complex.FromPolarCoordinates(1, -Math.Tau * ((long)j * k % length) / length);
            Assert.InRange((bins[k] - values.Select(Turned).Aggregate(Complex.Add)).Magnitude, 0, 1e-12 * Math.Sqrt(length));
        }

        Complex[] padded = [.. values.Select((value, j) => new Complex(j <= length / 2 ? value.Real : 0, 0))];
        var ofReal = Fft.OfReal([.. padded.Take(length / 2 + 1).Select(value => value.Real)], length);
        Fft.Forward(padded);
        Assert.InRange(ofReal.Zip(padded, (found, bin) => (found - bin).Magnitude).Max(), 0, 1e-13 * Math.Sqrt(length));

        Fft.Backward(bins, 1.0 / length);
        Assert.InRange(bins.Zip(values, (found, value) => (found - value).Magnitude).Max(), 0, 1e-13);
    }
}

namespace LOpInf.Learning;

/// <summary>The optimiser of Kingma and Ba, with its usual constants. Its state is plain data, so that it can be saved.</summary>
internal sealed class Adam(int count)
{
    private const double MeanDecay = 0.9, SquareDecay = 0.999, Floor = 1e-8;

    public double[] Means { get; } = new double[count];

    public double[] Squares { get; } = new double[count];

    public int Steps { get; set; }

    public void Step(Span<double> parameters, ReadOnlySpan<double> gradient, double rate)
    {
        var (length, unbias) = (rate / (1 - Math.Pow(MeanDecay, ++Steps)), 1 / (1 - Math.Pow(SquareDecay, Steps)));
        for (var k = 0; k < parameters.Length; k++)
        {
            var mean = Means[k] += (1 - MeanDecay) * (gradient[k] - Means[k]);
            var square = Squares[k] += (1 - SquareDecay) * (gradient[k] * gradient[k] - Squares[k]);
            parameters[k] -= length * mean / (Math.Sqrt(unbias * square) + Floor);
        }
    }
}

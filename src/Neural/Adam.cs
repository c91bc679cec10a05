using static System.Numerics.Tensors.TensorPrimitives;

namespace LOpInf.Neural;

/// <summary>The optimiser of Kingma and Ba, with its usual constants. Its state is plain data, so that it can be saved.</summary>
internal sealed class Adam(int count)
{
    private const double MeanDecay = 0.9;
    private const double SquareDecay = 0.999;
    private const double Epsilon = 1e-8;

    private readonly double[] work = new double[count];

    public double[] Means { get; } = new double[count];

    public double[] Squares { get; } = new double[count];

    public int Steps { get; set; }

    public void Step(Span<double> parameters, ReadOnlySpan<double> gradient, double rate)
    {
        Steps++;

        // Both averages start at zero. These undo that bias.
        var length = rate / (1 - Math.Pow(MeanDecay, Steps));
        var unbias = Math.Sqrt(1 - Math.Pow(SquareDecay, Steps));
        Lerp(Means, gradient, 1 - MeanDecay, Means);
        Multiply(gradient, gradient, work);
        Lerp(Squares, work, 1 - SquareDecay, Squares);
        Sqrt<double>(Squares, work);
        Add(work, Epsilon * unbias, work);
        Divide<double>(Means, work, work);
        MultiplyAdd(work, -length * unbias, parameters, parameters);
    }
}

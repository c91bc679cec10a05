using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <param name="Weights">Outputs × inputs.</param>
internal sealed record Layer(double[] Weights, double[] Biases);

/// <summary>
/// N(x) - N(0) - x·grad N(0), where N is a perceptron with Swish layers and a linear output.
/// Taking off the tangent plane keeps the origin an equilibrium.
/// </summary>
internal sealed class Network : Term
{
    private readonly IReadOnlyList<Layer> hidden;
    private readonly double[] output;
    private readonly double[] tilt;

    public Network(Variable actsOn, int size, IReadOnlyList<Layer> hidden, double[] output)
        : base(actsOn, size)
    {
        var inputs = size;
        foreach (var (weights, biases) in hidden)
        {
            Require(
                biases.Length > 0 && weights.Length == (long)biases.Length * inputs,
                "a layer does not fit the one before it"
            );
            inputs = biases.Length;
        }
        Require(
            hidden.Count > 0 && output.Length == inputs,
            "a network needs a hidden layer, and an output weight for each unit"
        );
        this.hidden = hidden;
        this.output = output;
        tilt = new double[size];

        // With the kernel's own rounding, the force at the origin is zero to the last bit.
        var zero = BandMatrix.Diagonal(size, 0);
        tilt = Forces.Of(new Dynamics(zero, zero, zero, [this]), new double[size], new double[size]);
    }

    public override TermKind Kind => TermKind.Network;

    public override IReadOnlyList<TermArray> Arrays =>
        [
            .. hidden.SelectMany(
                (layer, l) =>
                    new TermArray[]
                    {
                        new($"weights{l + 1}", layer.Weights, layer.Biases.Length, layer.Weights.Length / layer.Biases.Length),
                        new($"biases{l + 1}", layer.Biases, layer.Biases.Length),
                    }
            ),
            new("output", output, output.Length),
        ];

    /// <summary>grad N(0).</summary>
    public IReadOnlyList<double> Tilt => tilt;

    public override int Constants => base.Constants + Size;

    public static Network Restore(Variable actsOn, int size, int layers, Func<string, double[]> named) =>
        new(
            actsOn,
            size,
            [.. Enumerable.Range(1, layers).Select(l => new Layer(named($"weights{l}"), named($"biases{l}")))],
            named("output")
        );

    public override double Energy(ReadOnlySpan<double> x, ReadOnlySpan<double> memory = default) =>
        Perceptron([.. x]) - Perceptron(new double[Size]) - Project(tilt, 0, x);

    public override int Compile(List<int> integers, List<double> reals)
    {
        integers.AddRange([hidden.Count, Size, .. hidden.Select(layer => layer.Biases.Length)]);
        foreach (var (weights, biases) in hidden)
        {
            var inputs = weights.Length / biases.Length;
            reals.AddRange(biases);
            Blocks.Append(reals, biases.Length, inputs, (j, i) => weights[j * inputs + i]);
        }
        reals.AddRange(output);
        foreach (var (weights, biases) in hidden.Reverse())
        {
            var inputs = weights.Length / biases.Length;
            Blocks.Append(reals, inputs, biases.Length, (i, j) => weights[j * inputs + i]);
        }
        reals.AddRange(tilt);
        return 2 * (Size + hidden.Sum(layer => layer.Biases.Length));
    }

    // In scratch, each layer has its values and then its slopes. On the way back, values turn into derivatives of N.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddForce<T, TMemory>(TMemory m, in TermCall call)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<T, TMemory>
    {
        int layers = m.Integer(call.Integers),
            widths = call.Integers + 1,
            real = call.Reals,
            values = call.Scratch;
        Vectors<T, TMemory>.Copy(m, call.Size, call.Input, values);
        for (var l = 0; l < layers; l++)
        {
            int inputs = m.Integer(widths + l),
                units = m.Integer(widths + l + 1),
                next = values + 2 * inputs;
            for (var j = 0; j < units; j++)
                m[next + j] = m.Real(real++);
            Blocks.AddProduct<T, TMemory>(m, units, inputs, real, values, next);
            Activate<T, TMemory>(m, units, next);
            real += Blocks.Length(units, inputs);
            values = next;
        }

        for (var j = 0; j < m.Integer(widths + layers); j++)
            m[values + j] = m.Real(real++);
        for (var l = layers - 1; l >= 0; l--)
        {
            int inputs = m.Integer(widths + l),
                units = m.Integer(widths + l + 1),
                before = values - 2 * inputs;
            for (var j = 0; j < units; j++)
                m[values + j] *= m[values + units + j];
            Vectors<T, TMemory>.Clear(m, inputs, before);
            Blocks.AddProduct<T, TMemory>(m, inputs, units, real, values, before);
            real += Blocks.Length(inputs, units);
            values = before;
        }
        for (var i = 0; i < call.Size; i++)
            m[call.Force + i] += m[values + i] - m.Real(real + i);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Activate<T, TMemory>(TMemory m, int units, int values)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<T, TMemory>
    {
        for (var j = values; j < values + units; j++)
        {
            var z = m[j];
            var logistic = Swish.Logistic(z);
            m[j] = z * logistic;
            m[j + units] = Swish.Slope(z, logistic);
        }
    }

    private double Perceptron(double[] values)
    {
        foreach (var (weights, biases) in hidden)
        {
            var inputs = values;
            values =
            [
                .. biases
                    .Select((bias, j) => bias + inputs.Select((input, i) => weights[j * inputs.Length + i] * input).Sum())
                    .Select(z => z * Swish.Logistic<Lane64>(z).Value),
            ];
        }
        return values.Zip(output, (value, weight) => value * weight).Sum();
    }
}

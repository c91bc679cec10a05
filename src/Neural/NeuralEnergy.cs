using LOpInf.Kernels;
using LOpInf.Learning;
using static TorchSharp.torch;

namespace LOpInf.Neural;

/// <summary>
/// The paper's polynomial plus Swish network, for U or for F, on Torch. It holds no parameters: each call is given
/// them, cut to <see cref="Sizes"/>. Forces are written as forward operations, so training needs no second backward pass.
/// </summary>
internal sealed class NeuralEnergy
{
    private readonly int rank;
    private readonly int[] widths;
    private readonly int[][] monomials;

    // The force of a polynomial is linear in the monomials of one degree less: features × rank entries, each a
    // multiple of one coefficient.
    private readonly int[][] features;
    private readonly Tensor coefficientOf;
    private readonly Tensor multiple;
    private readonly Tensor inverseDegree;

    public NeuralEnergy(int rank, IReadOnlyList<int> hidden, int degree)
    {
        this.rank = rank;
        widths = [rank, .. hidden];
        monomials = Monomials.OfDegrees(rank, 2, degree);
        features = Monomials.OfDegrees(rank, 1, degree - 1);
        var place = monomials.Index().ToDictionary(m => string.Join(',', m.Item), m => (long)m.Index);
        var pairs = features
            .SelectMany(feature => Enumerable.Range(0, rank).Select(i => (Feature: feature, Factor: i)))
            .ToArray();
        coefficientOf = tensor(pairs.Select(p => place[string.Join(',', p.Feature.Append(p.Factor).Order())]).ToArray());
        multiple = Tensors.Copy([.. pairs.Select(p => 1.0 + p.Feature.AsSpan().Count(p.Factor))], features.Length, rank);
        inverseDegree = Tensors.Copy([.. features.Select(feature => 1.0 / (feature.Length + 1))], features.Length, 1);
    }

    /// <summary>The polynomial's coefficients, then each layer's weights and biases, then the output weights.</summary>
    public long[] Sizes =>
        [monomials.Length, .. Layers.SelectMany(l => new long[] { widths[l + 1] * widths[l], widths[l + 1] }), widths[^1]];

    private IEnumerable<int> Layers => Enumerable.Range(0, widths.Length - 1);

    /// <summary>Glorot weights. All else is zero, so that training starts from the linear model.</summary>
    public IEnumerable<double> Initial(Random random)
    {
        IEnumerable<double> Layer(int inputs, int outputs) =>
            Enumerable
                .Range(0, inputs * outputs)
                .Select(_ => (2 * random.NextDouble() - 1) * Math.Sqrt(6.0 / (inputs + outputs)))
                .Concat(new double[outputs]);

        return
        [
            .. new double[monomials.Length],
            .. Layers.SelectMany(l => Layer(widths[l], widths[l + 1])),
            .. new double[widths[^1]],
        ];
    }

    /// <summary>What <see cref="Evaluate"/> needs of each row of x: its monomials, the first of which are x itself.</summary>
    public Tensor Features(Tensor x)
    {
        using var scope = NewDisposeScope();
        var padded = cat([x, ones(x.shape[0], 1, float64)], 1);
        var product = ones(x.shape[0], features.Length, float64);
        for (var k = 0; k < features[^1].Length; k++)
        {
            using var factor = padded.index_select(1, tensor(features.Select(f => (long)(k < f.Length ? f[k] : rank)).ToArray()));
            product.mul_(factor);
        }
        return product.MoveToOuterDisposeScope();
    }

    /// <summary>The gradient at each row, and the energy there if it is wanted.</summary>
    public (Tensor Force, Tensor? Energy) Evaluate(ReadOnlySpan<Tensor> parameters, Tensor rows, bool withEnergy)
    {
        var count = rows.shape[0];
        var layers = widths.Length - 1;
        var x = rows.narrow(1, 0, rank);
        var mixing = parameters[0].index_select(0, coefficientOf).view(-1, rank) * multiple;

        // One more row evaluates the network at the origin, whose tangent plane is taken off.
        var values = cat([x, zeros(1, rank, float64)]);
        var one = Tensors.Number(1);
        var weights = new Tensor[layers];
        var slopes = new Tensor[layers];
        for (var l = 0; l < layers; l++)
        {
            weights[l] = parameters[1 + 2 * l].view(widths[l + 1], widths[l]);
            var z = nn.functional.linear(values, weights[l], parameters[2 + 2 * l]);

            // Torch's own sigmoid takes several times as long in float64.
            var gate = z.neg().exp_().Plus(one).reciprocal_();
            values = z * gate;
            slopes[l] = values.lerp(one, gate);
        }
        var gradient = parameters[^1];
        for (var l = layers - 1; l >= 0; l--)
            gradient = (gradient * slopes[l]).mm(weights[l]);

        var tilt = gradient.narrow(0, count, 1);
        var force = rows.mm(mixing).Plus(gradient.narrow(0, 0, count)) - tilt;
        if (!withEnergy)
            return (force, null);

        // By Euler's theorem, a monomial of degree d is x·gradient / d.
        var output = values.mv(parameters[^1]);
        var polynomialLessTilt = ((rows.mm(mixing * inverseDegree) - tilt) * x).sum(1);
        return (force, polynomialLessTilt.Plus(output.narrow(0, 0, count)) - output.narrow(0, count, 1));
    }

    /// <summary>The kernels' terms whose force is forceScale times this one's at x / inputScale.</summary>
    public Term[] ToTerms(ReadOnlySpan<Tensor> parameters, Variable actsOn, double inputScale, double forceScale)
    {
        var parts = parameters.ToArray();
        var energyScale = forceScale * inputScale;
        var coefficients = parts[0].Values().Zip(monomials, (c, m) => c * energyScale / Math.Pow(inputScale, m.Length));
        var hidden = Layers.Select(l => new Layer(
            (parts[1 + 2 * l] / Tensors.Number(l == 0 ? inputScale : 1)).Values(),
            parts[2 + 2 * l].Values()
        ));
        return
        [
            new Polynomial(actsOn, rank, Monomials.Exponents(rank, monomials), [.. coefficients]),
            new Network(actsOn, rank, [.. hidden], (parts[^1] * Tensors.Number(energyScale)).Values()),
        ];
    }
}

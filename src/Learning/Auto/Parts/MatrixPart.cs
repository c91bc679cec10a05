using LOpInf.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>K, C or M, whose unknowns are its lower triangle, row after row.</summary>
/// <param name="Order">The derivative that it multiplies: 0, 1 or 2.</param>
/// <param name="Scale">Entry (i, j) is of the order Scale[i] · Scale[j].</param>
/// <param name="Floor">The least eigenvalue, in that scale.</param>
internal sealed record MatrixPart(int Order, double[] Scale, double Floor, Prior[] Priors) : Part(Priors)
{
    // Where masses may differ, so may the modal masses, by this factor. Stiffness follows them.
    private const double UnequalMasses = 10;

    public static MatrixPart Stiffness(Frame frame) => Of(0, frame.Omegas, 1e-3, 1, frame.EqualMasses ? 1 : UnequalMasses, 0.5);

    public static MatrixPart Damping(Frame frame) => Of(1, [.. frame.Omegas.Select(Math.Sqrt)], 0, 0, 0.3, 0.03);

    // Free motion does not reveal the scale of the equations, so the mass of the strongest coordinate is held at one.
    public static MatrixPart Mass(Frame frame)
    {
        var mass = Of(2, [.. frame.Omegas.Select(_ => 1.0)], 1e-3, 1, frame.EqualMasses ? 0.3 : UnequalMasses, 0.3);
        var strongest = Array.IndexOf(frame.Sizes, frame.Sizes.Max());
        mass.Priors[Place(strongest, strongest)] = new Prior(1, 1e-9);
        return mass;
    }

    public override Dynamics AddTo(Dynamics dynamics)
    {
        var matrix = BandMatrix.Dense(Scale.Length, (i, j) => Values[Place(i, j)]);
        return Order switch
        {
            0 => dynamics with { Stiffness = matrix },
            1 => dynamics with { Damping = matrix },
            _ => dynamics with { Mass = matrix },
        };
    }

    public override void Derivative(in State state, Span<double> rows, int stride)
    {
        var x = Order switch
        {
            0 => state.Position,
            1 => state.Velocity,
            _ => state.Acceleration,
        };
        for (int i = 0, k = 0; i < x.Length; i++)
            for (var j = 0; j <= i; j++, k++)
                (rows[i * stride + k], rows[j * stride + k]) = (x[j], x[i]);
    }

    /// <summary>u'Au ≥ Floor for each eigenvector u that falls short.</summary>
    public override IEnumerable<Limit> Violations()
    {
        var (values, vectors) = Eigen();
        return vectors
            .EnumerateColumns()
            .Where((_, k) => values[k] < Floor - 1e-9)
            .Select(u => new Limit(
                [
                    .. Entries(Scale.Length)
                        .Select(e => (e.Row == e.Column ? 1 : 2) * u[e.Row] * u[e.Column] / (Scale[e.Row] * Scale[e.Column])),
                ],
                Floor
            ));
    }

    public override Part Allowed()
    {
        var (values, vectors) = Eigen();
        if (values.Minimum() >= Floor)
            return this;
        var raised = vectors * CreateMatrix.DenseOfDiagonalVector(values.PointwiseMaximum(Floor)) * vectors.Transpose();
        return this with
        {
            Values = [.. Entries(Scale.Length).Select(e => raised[e.Row, e.Column] * Scale[e.Row] * Scale[e.Column])],
        };
    }

    private static MatrixPart Of(int order, double[] scale, double floor, double mean, double diagonal, double coupling) =>
        new(
            order,
            scale,
            floor,
            [
                .. Entries(scale.Length)
                    .Select(e =>
                        e.Row == e.Column
                            ? new Prior(mean * scale[e.Row] * scale[e.Row], diagonal * scale[e.Row] * scale[e.Row])
                            : new Prior(0, coupling * scale[e.Row] * scale[e.Column]) { Adapts = order > 0 }
                    ),
            ]
        );

    private static IEnumerable<(int Row, int Column)> Entries(int size) =>
        Enumerable.Range(0, size).SelectMany(i => Enumerable.Range(0, i + 1).Select(j => (i, j)));

    private static int Place(int i, int j) => Math.Max(i, j) * (Math.Max(i, j) + 1) / 2 + Math.Min(i, j);

    private (Vector<double> Values, Matrix<double> Vectors) Eigen()
    {
        var eigen = CreateMatrix
            .Dense(Scale.Length, Scale.Length, (i, j) => Values[Place(i, j)] / (Scale[i] * Scale[j]))
            .Evd(Symmetricity.Symmetric);
        return (eigen.D.Diagonal(), eigen.EigenVectors);
    }
}

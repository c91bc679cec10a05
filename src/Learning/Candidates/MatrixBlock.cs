using System.Runtime.CompilerServices;
using LOpInf.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

internal enum SystemMatrix
{
    Stiffness,
    Damping,
    Mass,
}

/// <summary>K, C or M, whose unknowns are its lower triangle, row after row.</summary>
/// <param name="Scale">Entry (i, j) is of the order Scale[i] · Scale[j].</param>
/// <param name="MinEigenvalue">Of the matrix in that scale.</param>
internal sealed record MatrixBlock(SystemMatrix Kind, double[] Scale, double MinEigenvalue, Prior[] Priors)
    : ParameterBlock(Priors)
{
    public override bool IsDamping => Kind == SystemMatrix.Damping;

    public override string Name => Kind.ToString().ToLowerInvariant();

    public static MatrixBlock Stiffness(ModalFrame frame, MatrixSettings settings)
    {
        var diagonal = new Prior(1, frame.EqualMasses ? settings.StiffnessDeviation : settings.UnequalMassDeviation);
        var coupling = new Prior(0, settings.StiffnessCoupling);
        return Of(SystemMatrix.Stiffness, frame.Omegas, settings.MinEigenvalue, diagonal, coupling);
    }

    public static MatrixBlock Damping(ModalFrame frame, MatrixSettings settings)
    {
        double[] scale = [.. frame.Omegas.Select(Math.Sqrt)];
        var diagonal = new Prior(0, settings.DampingDeviation);
        return Of(SystemMatrix.Damping, scale, minEigenvalue: 0, diagonal, Prior.Adaptive(settings.DampingCoupling));
    }

    public static MatrixBlock Mass(ModalFrame frame, MatrixSettings settings)
    {
        double[] scale = [.. Enumerable.Repeat(1.0, frame.Rank)];
        var diagonal = new Prior(1, frame.EqualMasses ? settings.MassDeviation : settings.UnequalMassDeviation);
        var mass = Of(SystemMatrix.Mass, scale, settings.MinEigenvalue, diagonal, Prior.Adaptive(settings.MassCoupling));

        // Free motion does not reveal the scale of the equations, so the mass of the strongest coordinate is held at one.
        var strongest = Array.IndexOf(frame.Sizes, frame.Sizes.Max());
        mass.Priors[IndexOf(strongest, strongest)] = new Prior(1, Prior.FixedDeviation) { IsFixed = true };
        return mass;
    }

    /// <summary>The place of an entry in a lower triangle.</summary>
    public static int IndexOf(int i, int j) => Math.Max(i, j) * (Math.Max(i, j) + 1) / 2 + Math.Min(i, j);

    /// <summary>The wide priors of unequal masses say how little is known of the matrix, and not how much it changes.</summary>
    public override double VariationSize(int unknown)
    {
        var (i, j) = Entries(Scale.Length).ElementAt(unknown);
        return Math.Min(Priors[unknown].Deviation, Scale[i] * Scale[j]);
    }

    public override Dynamics AddTo(Dynamics dynamics)
    {
        var matrix = BandMatrix.Dense(Scale.Length, (i, j) => Values[IndexOf(i, j)]);
        return Kind switch
        {
            SystemMatrix.Stiffness => dynamics with { Stiffness = matrix },
            SystemMatrix.Damping => dynamics with { Damping = matrix },
            _ => dynamics with { Mass = matrix },
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Derivative(in Instants motion, Span<Lane512> rows, int stride)
    {
        var x = Kind switch
        {
            SystemMatrix.Stiffness => motion.Position,
            SystemMatrix.Damping => motion.Velocity,
            _ => motion.Acceleration,
        };
        var unknown = 0;
        for (var i = 0; i < x.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                rows[i * stride + unknown] = x[j];
                rows[j * stride + unknown] = x[i];
                unknown++;
            }
        }
    }

    /// <summary>The cutting plane u'Au ≥ MinEigenvalue, for each eigenvector u that falls short.</summary>
    public override IEnumerable<LinearConstraint> ViolatedConstraints()
    {
        // An unknown off the diagonal stands for two entries.
        double Weight(Vector<double> u, int i, int j) => (i == j ? 1 : 2) * u[i] * u[j] / (Scale[i] * Scale[j]);
        double[] Normal(Vector<double> u) => [.. Entries(Scale.Length).Select(e => Weight(u, e.Row, e.Column))];

        var (values, vectors) = Eigen();
        return vectors
            .EnumerateColumns()
            .Where((_, k) => values[k] < MinEigenvalue - ConstraintTolerance)
            .Select(u => new LinearConstraint(Normal(u), MinEigenvalue));
    }

    public override ParameterBlock Projected()
    {
        var (values, vectors) = Eigen();
        if (values.Minimum() >= MinEigenvalue)
            return this;
        var raised = vectors * CreateMatrix.DenseOfDiagonalVector(values.PointwiseMaximum(MinEigenvalue)) * vectors.Transpose();
        return this with
        {
            Values = [.. Entries(Scale.Length).Select(e => raised[e.Row, e.Column] * Scale[e.Row] * Scale[e.Column])],
        };
    }

    /// <summary>The two priors are those of the matrix in its scale.</summary>
    private static MatrixBlock Of(SystemMatrix kind, double[] scale, double minEigenvalue, Prior diagonal, Prior coupling)
    {
        Prior PriorOf((int Row, int Column) entry)
        {
            var scaled = entry.Row == entry.Column ? diagonal : coupling;
            return scaled with
            {
                Mean = scaled.Mean * scale[entry.Row] * scale[entry.Column],
                Deviation = scaled.Deviation * scale[entry.Row] * scale[entry.Column],
            };
        }

        return new MatrixBlock(kind, scale, minEigenvalue, [.. Entries(scale.Length).Select(PriorOf)]);
    }

    private static IEnumerable<(int Row, int Column)> Entries(int size) =>
        Enumerable.Range(0, size).SelectMany(i => Enumerable.Range(0, i + 1).Select(j => (i, j)));

    private (Vector<double> Values, Matrix<double> Vectors) Eigen()
    {
        var scaled = CreateMatrix.Dense(Scale.Length, Scale.Length, (i, j) => Values[IndexOf(i, j)] / (Scale[i] * Scale[j]));
        var eigen = scaled.Evd(Symmetricity.Symmetric);
        return (eigen.D.Diagonal(), eigen.EigenVectors);
    }
}

using LOpInf.Kernels;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>A variable's scale: x = Scale ∘ variable stays within the unit ball, and an energy of order one is Unit.</summary>
/// <param name="Extremes">The recorded values of the variable that lie furthest out.</param>
internal sealed record Measure(Variable Variable, double[] Scale, double Unit, double[][] Extremes)
{
    public void Normalise(in State state, Span<double> x) =>
        System.Numerics.Tensors.TensorPrimitives.Multiply(
            Variable == Variable.Position ? state.Position : state.Velocity,
            Scale,
            x
        );
}

/// <summary>
/// Roughly modal coordinates q, with coordinates of the basis = Centre + Shapes · q. They are scaled by strain energy,
/// in which the coefficients of a real structure are all of one order, whatever the units.
/// </summary>
internal sealed class Frame
{
    private const int Extremes = 6;

    private readonly Matrix<double> inverse;

    private Frame(Grid grid, Vector<double> centre, Matrix<double> shapes, bool equalMasses)
    {
        (Grid, Centre, Shapes, EqualMasses, inverse) = (grid, centre, shapes, equalMasses, shapes.Inverse());
        Motion = [.. grid.Interior.Select(ToModal)];
        States = [.. grid.Tracks.Select(track => ToModal(track.Motion[0], 0).Stack(ToModal(track.Motion[1], 1)))];
        var (sizes, rates) = (Motion[0].RowNorms(2), Motion[1].RowNorms(2));
        Sizes = [.. sizes / Math.Sqrt(Motion[0].ColumnCount)];
        Omegas = [.. rates.PointwiseDivide(sizes)];
        Omega = rates.L2Norm() / sizes.L2Norm();

        Measure Measured(Variable variable)
        {
            var omegas = CreateVector.Dense(Omegas);
            double Radius(Vector<double> state) => state.PointwiseMultiply(omegas).L2Norm();
            var extremes = grid
                .Tracks.SelectMany(
                    (track, k) =>
                        States[k]
                            .SubMatrix(Rank * (int)variable, Rank, 0, track.Weights.Length)
                            .EnumerateColumns()
                            .Where((_, node) => track.Weights[node] > 0)
                            .Chunk(grid.NodesPerPeriod / 2)
                            .Select(nodes => nodes.MaxBy(Radius)!)
                )
                .OrderByDescending(Radius)
                .Take(Extremes)
                .ToArray();
            var radius = Radius(extremes[0]);
            return new Measure(variable, [.. omegas / radius], radius * radius, [.. extremes.Select(state => state.ToArray())]);
        }

        Position = Measured(Variable.Position);
        Velocity = Measured(Variable.Velocity) with { Unit = Position.Unit * Omega };
    }

    public Grid Grid { get; }

    public int Rank => Grid.Rank;

    public Vector<double> Centre { get; }

    /// <summary>Columns of unit length.</summary>
    public Matrix<double> Shapes { get; }

    /// <summary>Whether a unit mass matrix here means equal masses at the channels.</summary>
    public bool EqualMasses { get; }

    /// <summary>The grid's interior positions, velocities and accelerations, in these coordinates.</summary>
    public Matrix<double>[] Motion { get; }

    /// <summary>For each track, the position above the velocity at every node.</summary>
    public Matrix<double>[] States { get; }

    /// <summary>The RMS of each coordinate.</summary>
    public double[] Sizes { get; }

    /// <summary>The RMS angular frequency of each coordinate.</summary>
    public double[] Omegas { get; }

    /// <summary>That of the motion as a whole.</summary>
    public double Omega { get; }

    public Measure Position { get; }

    public Measure Velocity { get; }

    /// <summary>The modes of LOpInf, which takes the masses at all channels to be equal.</summary>
    public static Frame OfEqualMasses(Grid grid)
    {
        var (centre, positions) = Centred(grid);
        var stiffness = LinearStep.Infer(positions, null, grid.Interior[2]).Stiffness;
        return new Frame(grid, centre, Oriented(grid, stiffness.Evd(Symmetricity.Symmetric).EigenVectors), equalMasses: true);
    }

    /// <summary>Whatever the masses, modes are the coordinates that are uncorrelated both in position and in velocity.</summary>
    public static Frame OfAnyMasses(Grid grid)
    {
        var (centre, positions) = Centred(grid);
        var whitening = CreateMatrix.DenseOfDiagonalVector(1 / positions.RowNorms(2));
        Matrix<double> Covariance(Matrix<double> motion) =>
            (whitening * motion).TransposeAndMultiply(whitening * motion) + 1e-10 * CreateMatrix.DenseIdentity<double>(grid.Rank);
        var filters = whitening * Modes.undamped(Covariance(positions), Covariance(grid.Interior[1])).Item2;
        return new Frame(grid, centre, Oriented(grid, filters.Transpose().Inverse().NormalizeColumns(2)), equalMasses: false);
    }

    public Measure MeasureOf(Variable variable) => variable == Variable.Position ? Position : Velocity;

    /// <summary>Takes positions (order 0) or their derivatives from the coordinates of the basis to these.</summary>
    private Matrix<double> ToModal(Matrix<double> motion, int order) =>
        inverse * (order == 0 ? motion.MapIndexed((i, _, value) => value - Centre[i], Zeros.Include) : motion);

    // Over a part of a period the mean is not the rest position. A linear fit of the accelerations corrects that.
    private static (Vector<double> Centre, Matrix<double> Positions) Centred(Grid grid)
    {
        var (positions, accelerations) = (grid.Interior[0], grid.Interior[2]);
        var centre = CreateVector.Dense(grid.Rank, i =>
        {
            var (q, a) = (positions.Row(i), accelerations.Row(i));
            var (mean, slope) = (q.Average(), MathNet.Numerics.Fit.Line(q.ToArray(), a.ToArray()).B);
            var (shift, spread) = (-a.Average() / slope, (q - mean).L2Norm() / Math.Sqrt(q.Count));
            return Math.Abs(shift) < spread ? mean + shift : mean;
        });
        return (centre, positions.MapIndexed((i, _, value) => value - centre[i], Zeros.Include));
    }

    /// <summary>Makes each shape positive in the channel where it is largest.</summary>
    private static Matrix<double> Oriented(Grid grid, Matrix<double> shapes)
    {
        var signs = (grid.Data.Pod.Basis(grid.Rank) * shapes)
            .EnumerateColumns()
            .Select(shape => Math.Sign(shape[shape.AbsoluteMaximumIndex()]))
            .ToArray();
        return shapes.MapIndexed((_, j, value) => signs[j] * value);
    }
}

using LOpInf.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>
/// Roughly modal coordinates q, with coordinates of the basis = Centre + Shapes · q, and the data in them. They are scaled
/// by strain energy, in which the coefficients of a real structure are all of one order, whatever the units.
/// </summary>
internal sealed record ModalFrame
{
    /// <param name="shapes">Columns of unit length.</param>
    public ModalFrame(Grid grid, Vector<double> centre, Matrix<double> shapes, bool equalMasses, FrameSettings settings)
    {
        Centre = centre;
        Shapes = shapes;
        EqualMasses = equalMasses;
        MeasuredOrder = grid.MeasuredOrder;

        var inverse = shapes.Inverse();
        Matrix<double> Centred(Matrix<double> positions) => positions.MapIndexed((i, _, x) => x - centre[i], Zeros.Include);
        Matrix<double> ToModal(Kinematics motion, int order) => inverse * (order == 0 ? Centred(motion[0]) : motion[order]);
        Interior = Kinematics.ByOrder(order => ToModal(grid.Interior, order));
        States = [.. grid.Records.Select(record => ToModal(record.Motion, 0).Stack(ToModal(record.Motion, 1)))];

        var positionNorms = Interior.Positions.RowNorms(2);
        var velocityNorms = Interior.Velocities.RowNorms(2);
        Sizes = [.. positionNorms / Math.Sqrt(Interior.Nodes)];
        Omegas = [.. velocityNorms.PointwiseDivide(positionNorms)];
        OverallOmega = velocityNorms.L2Norm() / positionNorms.L2Norm();
        var lowestOmega = Omegas.Where((_, i) => Sizes[i] >= settings.MinSizeForPeriod * Sizes.Max()).Min();
        LongestPeriod = 2 * Math.PI / lowestOmega;

        Position = ScalingFrom(grid, Variable.Position, settings.ExtremeStates);
        Velocity = ScalingFrom(grid, Variable.Velocity, settings.ExtremeStates) with
        {
            EnergyUnit = Position.EnergyUnit * OverallOmega,
        };
    }

    public int Rank => Centre.Count;

    public Vector<double> Centre { get; }

    public Matrix<double> Shapes { get; }

    /// <summary>Whether a unit mass matrix here means equal masses at the channels.</summary>
    public bool EqualMasses { get; }

    /// <summary>The order of the derivative that was measured.</summary>
    public int MeasuredOrder { get; }

    /// <summary>The grid's interior motion, in these coordinates.</summary>
    public Kinematics Interior { get; }

    /// <summary>For each record, the position above the velocity at every node.</summary>
    public Matrix<double>[] States { get; init; }

    /// <summary>The RMS of each coordinate.</summary>
    public double[] Sizes { get; }

    /// <summary>The RMS angular frequency of each coordinate.</summary>
    public double[] Omegas { get; }

    /// <summary>The RMS angular frequency of the motion as a whole.</summary>
    public double OverallOmega { get; }

    /// <summary>Among the coordinates that carry much of the motion.</summary>
    public double LongestPeriod { get; }

    public Scaling Position { get; }

    public Scaling Velocity { get; }

    public Scaling ScalingOf(Variable variable) => variable == Variable.Position ? Position : Velocity;

    private Scaling ScalingFrom(Grid grid, Variable variable, int extremeStates)
    {
        var omegas = CreateVector.Dense(Omegas);
        double Radius(Vector<double> state) => state.PointwiseMultiply(omegas).L2Norm();

        // One state from each half period, so that the extremes are different peaks and not neighbours on one.
        IEnumerable<Vector<double>> Peaks(GridRecord record, int k) =>
            States[k]
                .SubMatrix(variable == Variable.Position ? 0 : Rank, Rank, 0, record.Nodes)
                .EnumerateColumns()
                .Where((_, node) => record.HasData(node))
                .Chunk(grid.NodesPerPeriod / 2)
                .Select(states => states.MaxBy(Radius)!);

        var extremes = grid.Records.SelectMany(Peaks).OrderByDescending(Radius).Take(extremeStates).ToArray();
        var radius = Radius(extremes[0]);
        return new Scaling(variable, [.. omegas / radius], radius * radius, [.. extremes.Select(state => state.ToArray())]);
    }
}

using System.Numerics.Tensors;
using LOpInf.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>Coordinates of the basis = Centre + Shapes · q.</summary>
/// <param name="Shapes">Columns of unit length.</param>
/// <param name="MeasuredOrder">The order of the derivative that was measured.</param>
internal sealed record Projection(Vector<double> Centre, Matrix<double> Shapes, int MeasuredOrder)
{
    /// <summary>Whether the centre is a <see cref="Well"/>.</summary>
    public bool IsOneOfSeveralRests { get; init; }
}

/// <summary>
/// Roughly modal coordinates q, and the data in them. They are scaled by strain energy, in which the coefficients of a real
/// structure are all of one order, whatever the units.
/// </summary>
internal sealed record ModalFrame
{
    /// <param name="omegas">Null takes the RMS angular frequency of each coordinate.</param>
    private ModalFrame(Grid grid, Kinematics[] motion, Kinematics interior, double[]? omegas, FrameSettings settings)
    {
        Interior = interior;
        Trends = grid.Trends;
        Settings = [.. grid.Records.Select(record => record.Samples.Setting)];
        States = [.. motion.Select(record => record.States)];

        var positionNorms = Interior.Positions.RowNorms(2) + Numerical.Tiny;
        var velocityNorms = Interior.Velocities.RowNorms(2);
        Sizes = [.. positionNorms / Math.Sqrt(Interior.Nodes)];
        Shares = Sizes;
        double[] ofMotion = [.. velocityNorms.PointwiseDivide(positionNorms)];
        Omegas = omegas ?? ofMotion;
        FastestOmegas = [.. Omegas.Zip(ofMotion, Math.Max)];
        Lifetimes = [.. Omegas.Select(_ => double.PositiveInfinity)];
        OverallOmega = positionNorms.PointwiseMultiply(CreateVector.Dense(FastestOmegas)).L2Norm() / positionNorms.L2Norm();
        var lowestOmega = Omegas.Where((_, i) => Sizes[i] >= settings.MinSizeForPeriod * Sizes.Max()).Min();
        LongestPeriod = 2 * Math.PI / lowestOmega;

        Position = ScalingFrom(grid, Variable.Position, settings.ExtremeStates);
        Velocity = ScalingFrom(grid, Variable.Velocity, settings.ExtremeStates) with
        {
            EnergyUnit = Position.EnergyUnit * OverallOmega,
        };
    }

    public int Rank => Sizes.Length;

    /// <summary>Null for identified modes, which need not show in the basis as coordinates of their own.</summary>
    public Projection? Projection { get; private init; }

    /// <summary>Whether a unit mass matrix here means equal masses at the channels.</summary>
    public bool EqualMasses { get; private init; }

    public TrendBasis Trends { get; }

    /// <summary>Of each record of the grid that it was made on.</summary>
    public int[] Settings { get; }

    /// <summary>The motion where it is known best.</summary>
    public Kinematics Interior { get; }

    /// <summary>For each record, the position above the velocity at every node.</summary>
    public Matrix<double>[] States { get; init; }

    /// <summary>The RMS of each coordinate.</summary>
    public double[] Sizes { get; }

    /// <summary>How much each coordinate counts in what is measured, in any common unit.</summary>
    public double[] Shares { get; init; }

    /// <summary>The same, as parts of the measured motion. Their squares add up to one.</summary>
    public double[] RelativeShares
    {
        get
        {
            var total = TensorPrimitives.Norm<double>(Shares) + Numerical.Tiny;
            return [.. Shares.Select(share => share / total)];
        }
    }

    /// <summary>The angular frequency of each coordinate.</summary>
    public double[] Omegas { get; }

    /// <summary>The same, or that of its motion where a force drives it faster.</summary>
    public double[] FastestOmegas { get; }

    /// <summary>For each coordinate, the time in which its damping makes it forget an error of phase.</summary>
    public double[] Lifetimes { get; init; }

    /// <summary>The RMS angular frequency of the motion as a whole.</summary>
    public double OverallOmega { get; }

    /// <summary>Among the coordinates that carry much of the motion.</summary>
    public double LongestPeriod { get; }

    public Scaling Position { get; }

    public Scaling Velocity { get; }

    /// <summary>The frame of a change of the basis's coordinates.</summary>
    public static ModalFrame Projected(DifferentiatedGrid data, Projection projection, bool equalMasses, FrameSettings settings)
    {
        var inverse = projection.Shapes.Inverse();
        Matrix<double> Centred(Matrix<double> positions) =>
            positions.MapIndexed((i, _, x) => x - projection.Centre[i], Zeros.Include);
        Kinematics ToModal(Kinematics motion) =>
            Kinematics.ByOrder(order => inverse * (order == 0 ? Centred(motion[0]) : motion[order])) with
            {
                Settings = motion.Settings,
            };

        // Integrated positions have lost their slow part, and with it any wells.
        var modal = ToModal(data.Interior);
        Well? WellOf(int i) => Well.Of(modal.Positions.Row(i).ToArray(), modal.Accelerations.Row(i).ToArray());
        var strongest = modal.Positions.RowNorms(2).MaximumIndex();
        var well = projection.MeasuredOrder == 0 ? WellOf(strongest) : null;
        double[]? omegas = null;
        if (well is not null)
        {
            omegas = [.. modal.Velocities.RowNorms(2).PointwiseDivide(modal.Positions.RowNorms(2) + Numerical.Tiny)];
            omegas[strongest] = well.Omega;
            var centre = projection.Centre + well.Position * projection.Shapes.Column(strongest);
            projection = projection with { Centre = centre, IsOneOfSeveralRests = true };
            modal = ToModal(data.Interior);
        }
        return new ModalFrame(data.Grid, [.. data.Motion.Select(ToModal)], modal, omegas, settings)
        {
            Projection = projection,
            EqualMasses = equalMasses,
        };
    }

    /// <summary>The frame of identified modes.</summary>
    /// <param name="motion">Of each record at every node, as a model of those modes follows the training samples.</param>
    public static ModalFrame Identified(Grid grid, Kinematics[] motion, double[] omegas, FrameSettings settings)
    {
        Kinematics Training(Kinematics own, GridRecord record) =>
            Kinematics.ByOrder(order => own[order].SubMatrix(0, omegas.Length, 0, Math.Max(1, record.Fitted.Training)));
        var interior = Kinematics.Joined([.. motion.Zip(grid.Records, Training)]);
        return new ModalFrame(grid, motion, interior, omegas, settings);
    }

    public Scaling ScalingOf(Variable variable) => variable == Variable.Position ? Position : Velocity;

    private Scaling ScalingFrom(Grid grid, Variable variable, int extremeStates)
    {
        var first = variable == Variable.Position ? 0 : Rank;
        ReadOnlySpan<double> StateAt(Node at) =>
            Mechanics.Operators.flat(States[at.Record]).AsSpan(2 * Rank * at.Number + first, Rank);
        double Radius(Node at)
        {
            Span<double> scaled = stackalloc double[Rank];
            TensorPrimitives.Multiply(StateAt(at), Omegas, scaled);
            return TensorPrimitives.Norm<double>(scaled);
        }

        // One state from each half period, so that the extremes are different peaks and not neighbours on one.
        IEnumerable<Node> Peaks(GridRecord record, int k) =>
            Enumerable
                .Range(0, record.Nodes)
                .Where(record.HasData)
                .Chunk(grid.NodesPerPeriod / 2)
                .Select(nodes => new Node(k, nodes.MaxBy(node => Radius(new(k, node)))));

        Node[] extremes = [.. grid.Records.SelectMany(Peaks).OrderByDescending(Radius).Take(extremeStates)];
        var radius = Radius(extremes[0]);
        double[] factors = [.. Omegas.Select(omega => omega / radius)];
        return new Scaling(variable, factors, radius * radius, [.. extremes.Select(at => StateAt(at).ToArray())]);
    }

    private readonly record struct Node(int Record, int Number);
}

using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>
/// The exact derivatives of the force by all unknowns, along a motion. Each block gives its own as if there were no guard,
/// and the chain rule through the guard is added here.
/// </summary>
internal sealed class ForceDerivatives
{
    private readonly (ParameterBlock Block, int Offset)[] blocks;
    private readonly Dynamics dynamics;
    private readonly int rank;
    private readonly int? delayColumn;
    private readonly double[] positionMetric;
    private readonly double[] velocityMetric;

    // F alone, with no guard. Null where the model has no F.
    private readonly CompiledSystem? dissipation;

    // One entry for each unknown of a block.
    private readonly double[] products;

    // Rows × rank.
    private double[] positions = [];
    private double[] velocities = [];
    private double[] accelerations = [];
    private ShotInputs? inputs;

    // For each row, whether the guard brings the power of the damping to zero there.
    private bool[] keptPassive = [];

    /// <param name="dynamics">What the parameters make.</param>
    public ForceDerivatives(ParameterSet parameters, Dynamics dynamics)
    {
        this.dynamics = dynamics;
        blocks = [.. parameters.Layout()];
        rank = dynamics.Size;
        delayColumn = parameters.OffsetOf<InputDelayBlock>();
        products = new double[parameters.Count];
        positionMetric = dynamics.PositionMetric;
        velocityMetric = dynamics.VelocityMetric;

        Term[] dampers = [.. dynamics.Terms.Where(term => term.ActsOn == Variable.Velocity)];
        var zero = BandMatrix.Diagonal(rank, 0);
        if (dynamics.Guard is not null && dampers.Length > 0)
            dissipation = new CompiledSystem(new Dynamics(dynamics.Mass, zero, zero, dampers));
    }

    /// <summary>Sets the motion, as rows × rank.</summary>
    public void Follow(double[] newPositions, double[] newVelocities, double[] newAccelerations, ShotInputs? newInputs = null)
    {
        inputs = newInputs;
        positions = newPositions;
        velocities = newVelocities;
        accelerations = newAccelerations;
        keptPassive = dissipation is null ? new bool[velocities.Length / rank] : WhereDampingFeeds(dissipation);
    }

    /// <summary>Writes the derivative of force i by unknown k to rows[i · stride + k], which is zero on entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(int row, Span<double> rows, int stride)
    {
        var sample = MotionSample.At(row, rank, positions, velocities, accelerations) with
        {
            Input = inputs is null ? [] : inputs.At(row),
        };
        var ofPosition = Retraction.Of(positionMetric, sample.Position);
        var ofVelocity = Retraction.Of(velocityMetric, sample.Velocity);
        Span<double> drawnPosition = stackalloc double[rank];
        Span<double> drawnVelocity = stackalloc double[rank];
        ofPosition.DrawBack(sample.Position, drawnPosition);
        ofVelocity.DrawBack(sample.Velocity, drawnVelocity);
        var drawn = new MotionSample(drawnPosition, drawnVelocity, sample.Acceleration);

        foreach (var (block, offset) in blocks)
        {
            var columns = new BlockColumns(rows[offset..], stride, products.AsSpan(0, block.Count));
            block.Derivative(block.GuardedVariable is null ? sample : drawn, rows[offset..], stride);
            if (block.GuardedVariable == Variable.Position && !ofPosition.IsInside)
                columns.Transform(ofPosition.Factor, ofPosition.Bend, positionMetric, sample.Position);
            if (block.GuardedVariable == Variable.Velocity && !ofVelocity.IsInside)
                columns.Transform(ofVelocity.Factor, ofVelocity.Bend, velocityMetric, sample.Velocity);
            if (keptPassive[row] && block.IsDamping)
                columns.Transform(1, -1 / ofVelocity.Square, velocityMetric, sample.Velocity);
        }

        if (delayColumn is { } column && inputs is { Count: > 0 })
        {
            var rate = inputs.RateAt(row);
            for (var i = 0; i < rank; i++)
                rows[i * stride + column] = TensorPrimitives.Dot(dynamics.InputMatrix.AsSpan(i * rate.Length, rate.Length), rate);
        }
    }

    /// <summary>The rows where C and F together would add energy, if the guard let them.</summary>
    private bool[] WhereDampingFeeds(CompiledSystem unguarded)
    {
        var rows = velocities.Length / rank;
        var drawn = new double[velocities.Length];
        var slopes = new double[rows];
        for (var row = 0; row < rows; row++)
        {
            var velocity = velocities.AsSpan(row * rank, rank);
            var retraction = Retraction.Of(velocityMetric, velocity);
            retraction.DrawBack(velocity, drawn.AsSpan(row * rank, rank));
            slopes[row] = retraction.RadialSlope;
        }

        var forces = Forces.Of(unguarded, positions, drawn);
        var feeds = new bool[rows];
        for (var row = 0; row < rows; row++)
        {
            var velocity = velocities.AsSpan(row * rank, rank);
            var power = slopes[row] * TensorPrimitives.Dot<double>(forces.AsSpan(row * rank, rank), velocity);
            feeds[row] = power < 0 && power + 2 * dynamics.Damping.Energy(velocity) < 0;
        }
        return feeds;
    }

    /// <summary>The columns of one block's unknowns, among all rows.</summary>
    /// <param name="products">Room for one number in each column.</param>
    private readonly ref struct BlockColumns(Span<double> rows, int stride, Span<double> products)
    {
        private readonly Span<double> rows = rows;
        private readonly Span<double> products = products;

        /// <summary>Multiplies each column by factor · I + bend · (metric ∘ x) xᵀ.</summary>
        public void Transform(double factor, double bend, double[] metric, ReadOnlySpan<double> x)
        {
            products.Clear();
            for (var i = 0; i < x.Length; i++)
                Products.AddMultiple(products, x[i], Row(i));
            for (var i = 0; i < x.Length; i++)
            {
                TensorPrimitives.Multiply(Row(i), factor, Row(i));
                Products.AddMultiple(Row(i), bend * metric[i] * x[i], products);
            }
        }

        private Span<double> Row(int i) => rows.Slice(i * stride, products.Length);
    }
}

using LOpInf.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>A stretch of nodes of one record, simulated from a starting state of its own.</summary>
internal readonly record struct Shot(int Record, int First, int Nodes)
{
    public bool Contains(int record, int node) => record == Record && First <= node && node < First + Nodes;
}

/// <summary>
/// A plan for multiple shooting: which stretches are compared with the data, at what step, and with what weights.
/// </summary>
internal sealed class Shooting
{
    private readonly Grid grid;
    private readonly ShootingSettings settings;

    /// <param name="horizon">The most nodes in one shot.</param>
    /// <param name="stepRefinement">Multiplies the number of time steps.</param>
    public Shooting(
        Grid grid,
        Ansatz ansatz,
        FitRange range,
        int horizon,
        double stepRefinement,
        Backend backend,
        ShootingSettings settings
    )
    {
        this.grid = grid;
        this.settings = settings;
        var longest = grid.Records.Max(record => record.Fitted[range]);
        Horizon = Math.Min(horizon, longest);
        IsWhole = Horizon == longest;
        Shots = [.. grid.Records.SelectMany((record, k) => Cut(k, record.Fitted[range]))];

        StepRefinement = stepRefinement;
        var wanted = Math.Ceiling(stepRefinement * grid.Step / TimeStep.Of(ansatz, grid.Duration, settings));
        Substeps = (int)Math.Clamp(wanted, 1, settings.MaxSubsteps);
        Stepping = new Stepping(grid.Step / Substeps, 1, Stepping.FoxGoodwin)
        {
            Resolution = settings.FailureRadians,
            Halvings = 0,
            Backend = backend,
        };

        DataSquares = Shots.Sum(DataSquaresOf);
        var output = CreateMatrix.DenseOfDiagonalArray(grid.CoordinateWeights) * ansatz.Frame.Shapes;
        Output = output.ToRowMajorArray();
        InitialStateWeights = InitialStateWeightsOf(output.ColumnNorms(2), ansatz.Frame.Omegas);
    }

    public int Horizon { get; }

    /// <summary>Whether each record is one shot.</summary>
    public bool IsWhole { get; }

    public Shot[] Shots { get; }

    public double StepRefinement { get; }

    /// <summary>Steps from node to node. Trajectories have a row for each step.</summary>
    public int Substeps { get; }

    public Stepping Stepping { get; }

    /// <summary>The weighted squares of the data in all shots.</summary>
    public double DataSquares { get; }

    /// <summary>Of each coordinate of the basis.</summary>
    public double[] CoordinateWeights => grid.CoordinateWeights;

    /// <summary>Rank × rank, by rows: from the frame's coordinates to the weighted ones of the basis.</summary>
    public double[] Output { get; }

    /// <summary>Of the difference between a shot's starting state and the data's estimate of it.</summary>
    public double[] InitialStateWeights { get; }

    public GridRecord RecordOf(Shot shot) => grid.Records[shot.Record];

    /// <summary>For each shot, the stride of the nodes that a Jacobian of so many columns has rows for.</summary>
    public int[] JacobianStrides(int width)
    {
        var residuals = grid.Rank * Shots.Sum(shot => shot.Nodes);
        var stride = (int)Math.Ceiling((double)residuals * width / settings.MaxJacobianEntries);
        return [.. Shots.Select(shot => Math.Min(stride, 1 + shot.Nodes / settings.MinJacobianNodes))];
    }

    /// <summary>Shots of equal length, none of which starts in a gap.</summary>
    private IEnumerable<Shot> Cut(int record, int nodes)
    {
        var count = (nodes + Horizon - 1) / Horizon;
        for (var k = 0; k < count; k++)
        {
            var first = (int)((long)k * nodes / count);
            var end = (int)((k + 1L) * nodes / count);
            while (first < end && !grid.Records[record].HasData(first))
                first++;
            if (end - first >= settings.MinNodes)
                yield return new Shot(record, first, end - first);
        }
    }

    private double DataSquaresOf(Shot shot)
    {
        var record = RecordOf(shot);
        double Weighted(int i, int node) => record.Weights[node] * CoordinateWeights[i] * record.Measured.At(i, node);
        double SquaresAt(int node) => Enumerable.Range(0, grid.Rank).Sum(i => Math.Pow(Weighted(i, node), 2));
        return Enumerable.Range(shot.First, shot.Nodes).Sum(SquaresAt);
    }

    /// <summary>The frequencies bring positions and velocities to the unit of what was measured.</summary>
    private double[] InitialStateWeightsOf(Vector<double> outputNorms, double[] omegas)
    {
        var weight = grid.MeasuredOrder == 0 ? settings.DifferencedStateWeight : settings.IntegratedStateWeight;
        IEnumerable<double> OfOrder(int order) =>
            outputNorms.Zip(omegas, (norm, omega) => weight * norm * Math.Pow(omega, grid.MeasuredOrder - order));
        return [.. OfOrder(0), .. OfOrder(1)];
    }
}

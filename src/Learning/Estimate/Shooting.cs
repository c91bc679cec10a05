using LOpInf.Kernels;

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
    private static readonly Comparer<Shot> InTime = Comparer<Shot>.Create(
        (one, other) => (one.Record, one.First).CompareTo((other.Record, other.First))
    );

    private readonly ShootingSettings settings;
    private readonly int rank;
    private readonly MemoryEstimate memories;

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
        Grid = grid;
        this.settings = settings;
        rank = ansatz.Rank;
        memories = new MemoryEstimate(ansatz);
        var longest = grid.Records.Max(record => record.Fitted[range]);
        Horizon = Math.Min(horizon, longest);
        IsWhole = Horizon == longest;
        Shots = [.. grid.Records.SelectMany((record, k) => Cut(k, record.Fitted[range]))];

        StepRefinement = stepRefinement;
        var wanted = ansatz.IsUncoupled
            ? 1
            : Math.Ceiling(stepRefinement * grid.Step / TimeStep.Of(ansatz, grid.Duration, range, settings));
        Substeps = (int)Math.Clamp(wanted, 1, settings.MaxSubsteps);
        Stepping = new Stepping(grid.Step / Substeps, 1, Stepping.FoxGoodwin)
        {
            Resolution = settings.FailureRadians,
            MinForcedAmplitude = Stepping.ForcedPartOfRange * ansatz.Frame.Position.Extremes[0].Max(Math.Abs),
            Tolerances = settings.Iteration,
            Halvings = 0,
            Backend = backend,
        };

        var values = Shots.Sum(shot => (double)shot.Nodes) * Substeps * rank;
        RowsPerNode = values > settings.MaxKeptValues ? 1 : Substeps;
        KeptStepping = Stepping with { Interval = grid.Step / RowsPerNode, Substeps = Substeps / RowsPerNode };

        DataSquares = Shots.Sum(DataSquaresOf);
        InitialStateWeights = InitialStateWeightsOf(ansatz);
    }

    public Grid Grid { get; }

    public int Horizon { get; }

    /// <summary>Whether each record is one shot.</summary>
    public bool IsWhole { get; }

    public Shot[] Shots { get; }

    public double StepRefinement { get; }

    /// <summary>Steps from node to node.</summary>
    public int Substeps { get; }

    /// <summary>With a row for each step.</summary>
    public Stepping Stepping { get; }

    /// <summary>In the trajectories that are kept: one for each step, or just one where those would take too much room.</summary>
    public int RowsPerNode { get; }

    /// <summary>The same steps with those rows.</summary>
    public Stepping KeptStepping { get; }

    /// <summary>The weighted squares of the data in all shots.</summary>
    public double DataSquares { get; }

    /// <summary>Of the difference between a shot's starting state and the data's estimate of it.</summary>
    public double[] InitialStateWeights { get; }

    /// <summary>
    /// The state at a node, as the data suggests it. The memory is that of the model that these shots were planned for.
    /// </summary>
    public double[] EstimatedState(Ansatz ansatz, int record, int node) =>
        [.. ansatz.EstimatedState(record, node), .. memories.At(record, node)];

    /// <summary>The place of the shot that covers a node. Negative where none does.</summary>
    public int ShotAt(int record, int node)
    {
        var found = Array.BinarySearch(Shots, new Shot(record, node, 0), InTime);
        var last = found >= 0 ? found : ~found - 1;
        return last >= 0 && Shots[last].Contains(record, node) ? last : -1;
    }

    public GridRecord RecordOf(Shot shot) => Grid.Records[shot.Record];

    public int SettingOf(Shot shot) => RecordOf(shot).Samples.Setting;

    /// <param name="state">The position, the velocity and the memory.</param>
    public Case CaseOf(Shot shot, double[] state, int rowsPerNode) =>
        new(State.OfStacked(state, rank), (shot.Nodes - 1) * rowsPerNode + 1)
        {
            Input = RecordOf(shot).Input,
            StartTime = shot.First * Grid.Step,
        };

    /// <summary>For each shot, the stride of the nodes that a Jacobian of so many columns has rows for.</summary>
    public int[] JacobianStrides(int width)
    {
        var residuals = Grid.Coordinates * Shots.Sum(shot => shot.Nodes);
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
            while (first < end && !Grid.Records[record].HasData(first))
                first++;
            if (end - first >= settings.MinNodes)
                yield return new Shot(record, first, end - first);
        }
    }

    private double DataSquaresOf(Shot shot)
    {
        var record = RecordOf(shot);
        var measured = Mechanics.Operators.flat(record.Measured);
        var squares = 0.0;
        for (var node = shot.First; node < shot.First + shot.Nodes; node++)
        {
            for (var i = 0; i < Grid.Coordinates; i++)
            {
                var value = record.Weights[node] * Grid.CoordinateWeights[i] * measured[node * Grid.Coordinates + i];
                squares += value * value;
            }
        }
        return squares;
    }

    /// <summary>The gains and the frequencies bring positions and velocities to the unit of what was measured.</summary>
    private double[] InitialStateWeightsOf(Ansatz ansatz)
    {
        var observation = ansatz.ToObservation();
        var showsPositions = ansatz.Rest is not null && observation.Curvature is null;
        var weight = showsPositions ? settings.DifferencedStateWeight : settings.IntegratedStateWeight;
        var omegas = ansatz.Frame.Omegas;
        var gains = observation.Gains(omegas, Grid.CoordinateWeights);
        double[] ofPositions = [.. gains.Select(gain => weight * gain)];
        var ofVelocities = ofPositions.Zip(omegas, (ofPosition, omega) => ofPosition / omega);

        // A joint's stretch is one at the largest motion.
        var largestMotion = gains.Zip(ansatz.Frame.Position.Extremes[0], (gain, position) => Math.Abs(gain * position)).Max();
        var ofMemories = Enumerable.Repeat(settings.IntegratedStateWeight * largestMotion, ansatz.MemorySize);
        return [.. ofPositions, .. ofVelocities, .. ofMemories];
    }
}

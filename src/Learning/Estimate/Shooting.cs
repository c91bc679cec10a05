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
            : Math.Ceiling(stepRefinement * grid.Step / TimeStep.Of(ansatz, grid.Duration, settings));
        Substeps = (int)Math.Clamp(wanted, 1, settings.MaxSubsteps);
        Stepping = new Stepping(grid.Step / Substeps, 1, Stepping.FoxGoodwin)
        {
            Resolution = settings.FailureRadians,
            MinForcedAmplitude = Stepping.ForcedPartOfRange * ansatz.Frame.Position.Extremes[0].Max(Math.Abs),
            Halvings = 0,
            Backend = backend,
        };

        DataSquares = Shots.Sum(DataSquaresOf);
        InitialStateWeights = InitialStateWeightsOf(ansatz);
    }

    public Grid Grid { get; }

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

    /// <summary>Of the difference between a shot's starting state and the data's estimate of it.</summary>
    public double[] InitialStateWeights { get; }

    /// <summary>
    /// The state at a node, as the data suggests it. The memory is that of the model that these shots were planned for.
    /// </summary>
    public double[] EstimatedState(Ansatz ansatz, int record, int node) =>
        [.. ansatz.EstimatedState(record, node), .. memories.At(record, node)];

    public GridRecord RecordOf(Shot shot) => Grid.Records[shot.Record];

    public int SettingOf(Shot shot) => RecordOf(shot).Samples.Setting;

    /// <param name="state">The position, the velocity and the memory.</param>
    public Case CaseOf(Shot shot, double[] state) =>
        new(State.OfStacked(state, rank), (shot.Nodes - 1) * Substeps + 1)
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
        var squares = 0.0;
        for (var node = shot.First; node < shot.First + shot.Nodes; node++)
            for (var i = 0; i < Grid.Coordinates; i++)
                squares += Math.Pow(record.Weights[node] * Grid.CoordinateWeights[i] * record.Measured.At(i, node), 2);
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

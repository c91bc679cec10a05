using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using LOpInf.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>
/// How far simulated shots are from the data. Their starting states are unknowns too, which each step solves for.
/// </summary>
internal sealed class TrajectoryMisfit : IMisfit<TrajectoryMisfit>
{
    private readonly int rank;

    // Each has an entry for each setting of the parameters.
    private readonly Ansatz[] models;
    private readonly Integrator[] integrators;
    private readonly WeightedOutputs[] outputs;

    // Each has an entry for each shot.
    private readonly double[][] initialStates;
    private readonly ShotMotion[] motions;
    private readonly double[][] residuals;
    private readonly double[][] initialStateResiduals;

    /// <param name="initialStates">For each shot, the position, the velocity and the memory.</param>
    /// <param name="maxSquares">The simulation is given up once the squares pass these, and they then count as infinite.</param>
    public TrajectoryMisfit(
        Shooting shooting,
        Ansatz ansatz,
        double[][] initialStates,
        WorkCounter work,
        double maxSquares = double.PositiveInfinity
    )
    {
        Shooting = shooting;
        Ansatz = ansatz;
        rank = ansatz.Rank;
        models = ansatz.AtSettings();
        integrators = [.. models.Select(Integrator.Of)];
        outputs = [.. models.Select(model => new WeightedOutputs(shooting, model))];

        Case[] cases = [.. shooting.Shots.Select((shot, k) => shooting.CaseOf(shot, initialStates[k], shooting.RowsPerNode))];
        int[] settings = [.. shooting.Shots.Select(shooting.SettingOf)];
        ShotInputs[] inputs = [.. cases.Select((one, k) => integrators[settings[k]].InputsOf(one, shooting.KeptStepping))];
        var misses = new ShotResiduals(shooting, outputs, inputs, maxSquares);
        var runs = Integrator.RunEach(integrators, settings, cases, shooting.KeptStepping, Signals.All, misses.Take);
        motions = [.. runs.Select((run, k) => new ShotMotion(shooting.Shots[k], run, inputs[k]))];

        // A slider that was given more stretch than it can hold has slipped by the first row.
        this.initialStates = [.. runs.Select(run => run.StateAt(0, integrators[0].Dynamics).Stacked())];
        work.AddShots(integrators[0], Steps, runs.Length);

        residuals = misses.OfShots;
        initialStateResiduals = [.. shooting.Shots.Zip(this.initialStates, InitialStateResiduals)];
        ResidualCount = residuals.Sum(shot => shot.Length);
        Squares = misses.AreTooLarge || runs.Any(run => run.FailedAt is not null)
            ? double.PositiveInfinity
            : residuals.Concat(initialStateResiduals).Sum(shot => TensorPrimitives.SumOfSquares<double>(shot));
    }

    public Shooting Shooting { get; }

    public Ansatz Ansatz { get; }

    public ParameterSet Parameters => Ansatz.Parameters;

    public bool IsLinear => false;

    public double Squares { get; }

    public int ResidualCount { get; }

    /// <summary>The misfit as a part of the motion.</summary>
    public double Relative => Math.Sqrt(Squares / Shooting.DataSquares);

    private double Steps => Shooting.Shots.Sum(shot => (shot.Nodes - 1.0) * Shooting.Substeps + 1);

    /// <summary>Starts each shot from the state that the data suggests.</summary>
    public static TrajectoryMisfit FromData(Shooting shooting, Ansatz ansatz, WorkCounter work) =>
        new(shooting, ansatz, [.. shooting.Shots.Select(shot => shooting.EstimatedState(ansatz, shot.Record, shot.First))], work);

    /// <summary>Other shots, or another model in the same frame, starting where these trajectories pass.</summary>
    /// <param name="maxRelative">Beyond this misfit they are given up.</param>
    public TrajectoryMisfit Continued(
        Shooting shooting,
        Ansatz ansatz,
        WorkCounter work,
        double maxRelative = double.PositiveInfinity
    )
    {
        static IEnumerable<TermOption?> JointsOf(Ansatz one) => one.TermBlocks.OfType<JointBlock>().Select(joint => joint.Option);
        var known = JointsOf(ansatz).SequenceEqual(JointsOf(Ansatz)) ? ansatz.StateSize : 2 * rank;
        double[] StartOf(Shot shot)
        {
            var start = shooting.EstimatedState(ansatz, shot.Record, shot.First);
            SimulatedState(shot.Record, shot.First)?.AsSpan(0, known).CopyTo(start);
            return start;
        }

        var maxSquares = maxRelative * maxRelative * shooting.DataSquares;
        return new TrajectoryMisfit(shooting, ansatz, [.. shooting.Shots.Select(StartOf)], work, maxSquares);
    }

    /// <summary>The state at a record's first sample: the fitted one, or an estimate where no shot starts there.</summary>
    public double[] InitialStateOf(int record)
    {
        var k = Shooting.ShotAt(record, 0);
        return k >= 0 ? initialStates[k] : Shooting.EstimatedState(Ansatz, record, 0);
    }

    /// <summary>All steps of the shot that starts a record. Null where there is none, or it is not kept so.</summary>
    public Trajectory? OpeningOf(int record) =>
        Shooting.ShotAt(record, 0) is >= 0 and var k && Shooting.RowsPerNode == Shooting.Substeps && double.IsFinite(Squares)
            ? motions[k].Run
            : null;

    /// <summary>The simulated motion of each record at every node. It is zero where no shot passes.</summary>
    public Kinematics[] Motion()
    {
        Kinematics[] records =
        [
            .. Shooting.Grid.Records.Select(record => Kinematics.ByOrder(_ => CreateMatrix.Dense<double>(rank, record.Nodes))),
        ];
        foreach (var (shot, run, _) in motions)
        {
            for (var order = 0; order <= 2; order++)
            {
                var nodes = Mechanics.Operators.flat(records[shot.Record][order]).AsSpan(shot.First * rank);
                for (var node = 0; node < shot.Nodes; node++)
                    run.Signal(order).AsSpan(node * Shooting.RowsPerNode * rank, rank).CopyTo(nodes[(node * rank)..]);
            }
        }
        return records;
    }

    /// <summary>
    /// Each shot's state is solved for and projected out. What remains is the Jacobian of the unknowns that all share.
    /// </summary>
    public Linearisation<TrajectoryMisfit> Linearise(WorkCounter work)
    {
        Sensitivity[] sensitivities = [.. integrators.Select(integrator => integrator.NewSensitivity())];
        var width = sensitivities[0].Width;
        var sharedColumns = sensitivities[0].ResidualColumn + 1;
        var strides = Shooting.JacobianStrides(width);
        int RowsOf(Shot shot, int stride) => Shooting.Grid.Coordinates * ((shot.Nodes - 1) / stride + 1) + Ansatz.StateSize;
        int[] rowCounts = [.. Shooting.Shots.Zip(strides, RowsOf)];
        var allRows = rowCounts.Sum();

        using var equations = new ShotEquations(rowCounts.Max(), width, sharedColumns, Ansatz.StateSize);
        var stateResponses = new MatrixView[motions.Length];
        MatrixView NormalAt(Sensitivity sensitivity, int setting)
        {
            int[] shots = [.. Enumerable.Range(0, motions.Length).Where(k => Shooting.SettingOf(motions[k].Shot) == setting)];
            var stretches = new Stretches([.. shots.Select(k => motions[k])], Shooting, integrators[setting]);
            foreach (var k in shots)
            {
                FillJacobian(equations.NextRows(rowCounts[k]), k, strides[k], sensitivity, stretches);
                stateResponses[k] = equations.AddShot(rowCounts[k]);
            }
            return equations.TakeNormal();
        }

        var normal = Ansatz.NormalFrom(sensitivities.Select(NormalAt));
        work.AddSensitivities(integrators[0], Steps, motions.Length, width);
        work.AddGram(allRows, sharedColumns);

        // The rows that were kept stand for all residuals.
        normal.Scale((double)ResidualCount / allRows);
        return new(normal, trial => Moved(trial, stateResponses, work));
    }

    private TrajectoryMisfit Moved(TrialStep trial, MatrixView[] stateResponses, WorkCounter work)
    {
        var moved = Ansatz with { Parameters = trial.Parameters };
        double[] Change(Ansatz after, Ansatz before) =>
            [.. after.Parameters.Values.Zip(before.Parameters.Values, (to, from) => to - from), trial.StateFraction];
        double[][] changes = [.. moved.AtSettings().Zip(models, Change)];
        double[] Follow(double[] state, int k) =>
            [.. state.Zip(stateResponses[k].Times(changes[Shooting.SettingOf(motions[k].Shot)]), (x, shift) => x - shift)];
        return new TrajectoryMisfit(Shooting, moved, [.. initialStates.Select(Follow)], work, trial.MaxSquares);
    }

    /// <summary>Null where no shot covers the node, or its simulation failed.</summary>
    private double[]? SimulatedState(int record, int node)
    {
        var k = Shooting.ShotAt(record, node);
        if (k < 0 || motions[k].Run.FailedAt is not null)
            return null;
        var row = (node - Shooting.Shots[k].First) * Shooting.RowsPerNode;
        return motions[k].Run.StateAt(row, integrators[0].Dynamics).Stacked();
    }

    // The data's own estimate of a state counts as one more measurement. Without it, the part of a state that stiff
    // terms wipe out at once would be free to run away.
    private double[] InitialStateResiduals(Shot shot, double[] state)
    {
        var estimate = Shooting.EstimatedState(Ansatz, shot.Record, shot.First);
        return [.. Shooting.InitialStateWeights.Select((weight, i) => weight * (state[i] - estimate[i]))];
    }

    /// <summary>Writes one shot's rows: the coordinates at every so many nodes, and then those of its starting state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillJacobian(Span<double> rows, int shotIndex, int stride, Sensitivity sensitivity, Stretches stretches)
    {
        var shot = Shooting.Shots[shotIndex];
        var setting = Shooting.SettingOf(shot);
        var coordinates = Shooting.Grid.Coordinates;
        var width = sensitivity.Width;
        var step = new NewmarkStep(Shooting.Stepping.Interval, Shooting.Stepping.Beta, 0);
        var scratch = new double[coordinates * width];
        var node = 0;
        foreach (var stretch in stretches.Of(motions[shotIndex]))
        {
            var first = stretch.Shot.First - shot.First;
            var nextRow = first == 0 ? 0 : 1;
            if (first > 0)
                sensitivity.Resume(stretch.Run, stretch.Inputs, step);
            for (; node < first + stretch.Shot.Nodes; node++)
            {
                for (; nextRow <= (node - first) * Shooting.Substeps; nextRow++)
                    sensitivity.Advance(stretch.Run, stretch.Inputs, nextRow, step);
                if (node % stride != 0)
                    continue;
                outputs[setting].WriteRows(stretch, node - first, sensitivity, rows[..scratch.Length], scratch);
                for (var i = 0; i < coordinates; i++)
                    rows[i * width + sensitivity.ResidualColumn] = residuals[shotIndex][node * coordinates + i];
                rows = rows[scratch.Length..];
            }
        }

        // These rows are not thinned, so they are scaled down to keep their weight against those that are.
        rows.Clear();
        var restColumn = Ansatz.Rest is null ? null : Parameters.OffsetOf<RestBlock>();
        for (var i = 0; i < Shooting.InitialStateWeights.Length; i++)
        {
            var row = rows.Slice(i * width, width);
            var weight = Shooting.InitialStateWeights[i] / Math.Sqrt(stride);
            row[sensitivity.StateColumn + i] = weight;
            row[sensitivity.ResidualColumn] = initialStateResiduals[shotIndex][i] / Math.Sqrt(stride);
            if (i < rank && restColumn is { } first)
                row[first + i] = weight;
        }
    }
}

using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>
/// How far simulated shots are from the data. Their starting states are unknowns too, which each step solves for.
/// </summary>
internal sealed class TrajectoryMisfit : IMisfit<TrajectoryMisfit>
{
    // Raises the diagonal of a starting state's normal equations, which a short shot may leave nearly singular.
    private const double StateRegularisation = 1e-6;

    private readonly Dynamics dynamics;
    private readonly CompiledSystem system;
    private readonly int rank;

    // Each has an entry for each shot.
    private readonly double[][] initialStates;
    private readonly Trajectory[] runs;
    private readonly double[][] residuals;
    private readonly double[][] initialStateResiduals;

    /// <param name="initialStates">For each shot, the position and then the velocity.</param>
    public TrajectoryMisfit(Shooting shooting, Ansatz ansatz, double[][] initialStates, WorkCounter work)
    {
        Shooting = shooting;
        Ansatz = ansatz;
        this.initialStates = initialStates;
        rank = ansatz.Rank;
        dynamics = ansatz.ToDynamics();
        system = new CompiledSystem(dynamics);

        Case CaseOf(Shot shot, double[] state) =>
            new(State.OfStacked(state), (shot.Nodes - 1) * shooting.Substeps + 1);
        runs = Newmark.Integrate(system, [.. shooting.Shots.Zip(initialStates, CaseOf)], shooting.Stepping);
        work.AddShots(dynamics, Steps, runs.Length);

        residuals = [.. shooting.Shots.Zip(runs, Residuals)];
        initialStateResiduals = [.. shooting.Shots.Zip(initialStates, InitialStateResiduals)];
        ResidualCount = residuals.Sum(shot => shot.Length);
        Squares = runs.Any(run => run.FailedAt is not null)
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

    private int MeasuredOrder => Ansatz.Frame.MeasuredOrder;

    private double Steps => runs.Sum(run => (double)run.Positions.Length) / rank;

    /// <summary>Starts each shot from the state that the data suggests.</summary>
    public static TrajectoryMisfit FromData(Shooting shooting, Ansatz ansatz, WorkCounter work) =>
        new(shooting, ansatz, [.. shooting.Shots.Select(shot => ansatz.EstimatedState(shot.Record, shot.First))], work);

    /// <summary>Other shots, or another model in the same frame, starting where these trajectories pass.</summary>
    public TrajectoryMisfit Continued(Shooting shooting, Ansatz ansatz, WorkCounter work)
    {
        double[] StartOf(Shot shot) => SimulatedState(shot.Record, shot.First) ?? ansatz.EstimatedState(shot.Record, shot.First);
        return new TrajectoryMisfit(shooting, ansatz, [.. shooting.Shots.Select(StartOf)], work);
    }

    /// <summary>The state at a record's first sample: the fitted one, or an estimate where no shot starts there.</summary>
    public double[] InitialStateOf(int record)
    {
        var k = Array.FindIndex(Shooting.Shots, shot => shot.Contains(record, 0));
        return k >= 0 ? initialStates[k] : Ansatz.EstimatedState(record, 0);
    }

    /// <summary>
    /// Each shot's state is solved for and projected out. What remains is the Jacobian of the unknowns that all share.
    /// </summary>
    public Linearisation<TrajectoryMisfit> Linearise(WorkCounter work)
    {
        var sensitivity = new Sensitivity(Ansatz, system);
        var sharedColumns = sensitivity.ResidualColumn + 1;
        var strides = Shooting.JacobianStrides(sensitivity.Width);
        int RowsOf(Shot shot, int stride) => rank * ((shot.Nodes - 1) / stride + 1) + 2 * rank;
        int[] rowCounts = [.. Shooting.Shots.Zip(strides, RowsOf)];
        var allRows = rowCounts.Sum();

        using var jacobian = new JacobianBuffer(allRows, sensitivity.Width);
        var stateResponses = new MatrixView[runs.Length];
        var firstRow = 0;
        for (var k = 0; k < runs.Length; k++)
        {
            FillJacobian(jacobian.Rows(firstRow, rowCounts[k]), k, strides[k], sensitivity);
            var rows = jacobian.Matrix.RowRange(firstRow, rowCounts[k]);
            var byState = rows.ColumnRange(sensitivity.StateColumn, 2 * rank);
            stateResponses[k] = ProjectOut(byState, rows.ColumnRange(0, sharedColumns));
            firstRow += rowCounts[k];
        }
        work.AddSensitivities(dynamics, Steps, runs.Length, sensitivity.Width);

        // The rows that were kept stand for all residuals.
        var normal = jacobian.Matrix.ColumnRange(0, sharedColumns).Gram();
        for (var i = 0; i < normal.Rows; i++)
            TensorPrimitives.Multiply(normal.Row(i), (double)ResidualCount / allRows, normal.Row(i));
        work.AddGram(allRows, sharedColumns);
        return new(normal, (other, stateFraction) => Moved(other, stateFraction, stateResponses, work));
    }

    /// <summary>
    /// Takes from the shared columns what a shot's own columns can explain, and returns the coefficients of that.
    /// </summary>
    private static MatrixView ProjectOut(MatrixView own, MatrixView shared)
    {
        var gram = own.Gram();
        for (var i = 0; i < gram.Rows; i++)
            gram[i, i] *= 1 + StateRegularisation;

        // Where the sensitivities have overflowed, the state stays as it is.
        if (Cholesky.Of(gram, Numerical.Tiny) is not { } factor)
            return new MatrixView(own.Columns, shared.Columns);
        var response = factor.Solve(own.Transposed.Times(shared));
        shared.AddProduct(-1, own, response);
        return response;
    }

    private TrajectoryMisfit Moved(ParameterSet other, double stateFraction, MatrixView[] stateResponses, WorkCounter work)
    {
        double[] change = [.. other.Values.Zip(Parameters.Values, (after, before) => after - before), stateFraction];
        double[] Follow(double[] state, MatrixView response) => [.. state.Zip(response.Times(change), (x, shift) => x - shift)];
        double[][] states = [.. initialStates.Zip(stateResponses, Follow)];
        return new TrajectoryMisfit(Shooting, Ansatz with { Parameters = other }, states, work);
    }

    /// <summary>Null where no shot covers the node, or its simulation failed.</summary>
    private double[]? SimulatedState(int record, int node)
    {
        var k = Array.FindIndex(Shooting.Shots, shot => shot.Contains(record, node));
        if (k < 0 || runs[k].FailedAt is not null)
            return null;
        var at = (node - Shooting.Shots[k].First) * Shooting.Substeps * rank;
        return [.. runs[k].Positions.AsSpan(at, rank), .. runs[k].Velocities.AsSpan(at, rank)];
    }

    // The data's own estimate of a state counts as one more measurement. Without it, the part of a state that stiff
    // terms wipe out at once would be free to run away.
    private double[] InitialStateResiduals(Shot shot, double[] state)
    {
        var estimate = Ansatz.EstimatedState(shot.Record, shot.First);
        return [.. Shooting.InitialStateWeights.Select((weight, i) => weight * (state[i] - estimate[i]))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Residuals(Shot shot, Trajectory run)
    {
        var record = Shooting.RecordOf(shot);
        var measured = Mechanics.Operators.flat(record.Measured);
        var simulated = run.Signal(MeasuredOrder);
        var rest = Ansatz.RestInBasis.ToArray();
        var result = new double[shot.Nodes * rank];
        for (var node = 0; node < shot.Nodes; node++)
        {
            for (var i = 0; i < rank; i++)
            {
                var sum = Shooting.CoordinateWeights[i] * (rest[i] - measured[(shot.First + node) * rank + i]);
                for (var j = 0; j < rank; j++)
                    sum += Shooting.Output[i * rank + j] * simulated[node * Shooting.Substeps * rank + j];
                result[node * rank + i] = record.Weights[shot.First + node] * sum;
            }
        }
        return result;
    }

    /// <summary>Writes one shot's rows: a rank of them for every so many nodes, and then those of its starting state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillJacobian(Span<double> rows, int shotIndex, int stride, Sensitivity sensitivity)
    {
        var shot = Shooting.Shots[shotIndex];
        var nodeWeights = Shooting.RecordOf(shot).Weights;
        var width = sensitivity.Width;
        var restColumn = Ansatz.RestIndex;
        var step = new NewmarkStep(Shooting.Stepping.Interval, Shooting.Stepping.Beta, 0);
        var output = new double[rank * rank];
        var nextStep = 0;
        for (var node = 0; node < shot.Nodes; node += stride)
        {
            for (; nextStep <= node * Shooting.Substeps; nextStep++)
                sensitivity.Advance(runs[shotIndex], nextStep, step);
            TensorPrimitives.Multiply(Shooting.Output, nodeWeights[shot.First + node], output);
            SmallProduct.Multiply(output, sensitivity.Of(MeasuredOrder), rows[..(rank * width)], width);
            for (var i = 0; i < rank; i++)
            {
                output.AsSpan(i * rank, rank).CopyTo(rows[(i * width + restColumn)..]);
                rows[i * width + sensitivity.ResidualColumn] = residuals[shotIndex][node * rank + i];
            }
            rows = rows[(rank * width)..];
        }

        // These rows are not thinned, so they are scaled down to keep their weight against those that are.
        rows.Clear();
        for (var i = 0; i < 2 * rank; i++)
        {
            var row = rows.Slice(i * width, width);
            var weight = Shooting.InitialStateWeights[i] / Math.Sqrt(stride);
            row[sensitivity.StateColumn + i] = weight;
            row[sensitivity.ResidualColumn] = initialStateResiduals[shotIndex][i] / Math.Sqrt(stride);
            if (i < rank && Ansatz.RestShiftsPositions)
                row[restColumn + i] = weight;
        }
    }
}

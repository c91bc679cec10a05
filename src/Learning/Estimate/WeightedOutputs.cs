using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using LOpInf.Kernels;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>A simulated shot.</summary>
/// <param name="Inputs">At each of the run's rows.</param>
internal sealed record ShotMotion(Shot Shot, Trajectory Run, ShotInputs Inputs);

/// <summary>From a candidate's motion to its weighted residuals on the grid, and from its sensitivities to theirs.</summary>
internal sealed class WeightedOutputs
{
    private readonly Shooting shooting;
    private readonly int rank;
    private readonly double[] weights;
    private readonly double[] offset;

    // Coordinates × rank and coordinates × inputs, by rows, with the coordinates' weights in them.
    private readonly (int Order, double[] Matrix)[] terms;
    private readonly double[]? feedthrough;
    private readonly PolynomialMap? curvature;

    private readonly (ObservationBlock Block, int Offset)[] blocks;
    private readonly int? delayColumn;

    public WeightedOutputs(Shooting shooting, Ansatz ansatz)
    {
        this.shooting = shooting;
        rank = ansatz.Rank;
        weights = shooting.Grid.CoordinateWeights;
        double[] Weighted(Matrix<double> matrix) => matrix.MapIndexed((i, _, entry) => weights[i] * entry).ToRowMajorArray();

        var observation = ansatz.ToObservation();
        offset = observation.Offset.ToArray();
        terms = [.. observation.ByOrder().Select(term => (term.Order, Weighted(term.Matrix)))];
        feedthrough = observation.Feedthrough is { } direct ? Weighted(direct) : null;
        if (observation.Curvature is { } map)
            curvature = map with { Coefficients = map.Coefficients.MapIndexed((i, _, entry) => weights[i] * entry) };

        var observing = ansatz.Parameters.Layout().Where(at => at.Block is ObservationBlock);
        blocks = [.. observing.Select(at => ((ObservationBlock)at.Block, at.Offset))];
        delayColumn = ansatz.Parameters.OffsetOf<InputDelayBlock>();
    }

    /// <param name="residuals">Nodes × coordinates, from the shot's first node that is named. They are zero on entry.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteResiduals(Shot shot, MotionRows run, ShotInputs inputs, int firstNode, Span<double> residuals)
    {
        var record = shooting.RecordOf(shot);
        var count = weights.Length;
        var measured = Operators.flat(record.Measured).AsSpan((shot.First + firstNode) * count, residuals.Length);
        for (int node = firstNode, place = 0; place < residuals.Length; node++, place += count)
        {
            var row = node * shooting.RowsPerNode;
            var sums = residuals.Slice(place, count);
            curvature?.AddTo(run.Positions.AsSpan(row * rank, rank), sums);
            for (var i = 0; i < sums.Length; i++)
            {
                var sum = sums[i] + weights[i] * (offset[i] - measured[place + i]);
                foreach (var (order, matrix) in terms)
                {
                    var simulated = run.Signal(order).AsSpan(row * rank, rank);
                    var shape = matrix.AsSpan(i * rank, simulated.Length);
                    for (var j = 0; j < simulated.Length; j++)
                        sum += shape[j] * simulated[j];
                }
                if (feedthrough is not null)
                    sum += Direct(i, inputs.At(row));
                sums[i] = record.Weights[shot.First + node] * sum;
            }
        }
    }

    /// <summary>Writes a row of the Jacobian for each coordinate, at the node that the sensitivities have reached.</summary>
    /// <param name="motion">With a row for each step.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteRows(ShotMotion motion, int node, Sensitivity sensitivity, Span<double> rows, Span<double> scratch)
    {
        var width = sensitivity.Width;
        var row = node * shooting.Substeps;
        SmallProduct.Multiply(terms[0].Matrix, sensitivity.Of(terms[0].Order), rows, width);
        foreach (var (order, matrix) in terms.AsSpan(1))
        {
            SmallProduct.Multiply(matrix, sensitivity.Of(order), scratch, width);
            Columns.AddMultiple(rows, 1, scratch);
        }

        var run = motion.Run;
        var sample = MotionSample.At(row, rank, run.Positions, run.Velocities, run.Accelerations) with
        {
            Input = motion.Inputs.At(row),
        };
        if (curvature is not null)
        {
            Span<double> slopes = stackalloc double[weights.Length * rank];
            curvature.AddSlopes(sample.Position, slopes);
            SmallProduct.Multiply(slopes, sensitivity.Of(0), scratch, width);
            Columns.AddMultiple(rows, 1, scratch);
        }
        foreach (var (block, first) in blocks)
            block.OutputDerivative(sample, weights, rows[first..], width);
        if (feedthrough is not null && delayColumn is { } column)
        {
            for (var i = 0; i < weights.Length; i++)
                rows[i * width + column] -= Direct(i, motion.Inputs.RateAt(row));
        }

        var weight = shooting.RecordOf(motion.Shot).Weights[motion.Shot.First + node];
        if (weight != 1)
            TensorPrimitives.Multiply(rows, weight, rows);
    }

    /// <summary>One coordinate's row of D times some inputs. Zero where there are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Direct(int coordinate, ReadOnlySpan<double> inputs)
    {
        var sum = 0.0;
        for (var j = 0; j < inputs.Length; j++)
            sum += feedthrough![coordinate * inputs.Length + j] * inputs[j];
        return sum;
    }
}

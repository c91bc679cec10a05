using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>Turns the chosen candidate into a model of the channels.</summary>
internal static class ModelAssembly
{
    public static Model Of(string method, Ansatz ansatz, Measurements data, Grid grid)
    {
        var basis = data.Pod.Basis(ansatz.Rank).MapIndexed((i, _, value) => value / data.Weights[i]);
        var offset = data.Mean + basis * ansatz.RestInBasis;
        var shapes = basis * ansatz.Frame.Shapes;
        var range = RangeOf(ansatz, grid, Math.Max(data.Period, ansatz.Frame.LongestPeriod));
        var outputs = new OutputMap(data.Channels, offset, data.Weights, shapes);
        return new Model(ansatz.ToDynamics(), [], outputs, range, Provenance.Of(method));
    }

    private static TrainingRange RangeOf(Ansatz ansatz, Grid grid, double period)
    {
        IEnumerable<double[]> TrainingStates(GridRecord record, int k) =>
            Enumerable.Range(0, record.Fitted.Training).Where(record.HasData).Select(node => ansatz.EstimatedState(k, node));

        var states = CreateMatrix.DenseOfRowArrays(grid.Records.SelectMany(TrainingStates));
        var largest = states.ColumnNorms(double.PositiveInfinity).ToArray();
        return new TrainingRange(largest[..ansatz.Rank], largest[ansatz.Rank..], period);
    }
}

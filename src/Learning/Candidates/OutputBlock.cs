using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>The matrices of an <see cref="Observation"/>.</summary>
internal enum OutputMatrix
{
    Offset,
    Shapes,
    Lags,
    Feedthrough,
}

/// <summary>One matrix of the observation of identified modes. Its unknowns are its entries, row after row.</summary>
/// <param name="Orders">The order of the derivative that each coordinate measures.</param>
internal sealed record OutputBlock(OutputMatrix Kind, int[] Orders, Prior[] Priors) : ObservationBlock(Priors)
{
    private int Columns => Count / Orders.Length;

    public override string Name => Option?.Name ?? (Kind == OutputMatrix.Offset ? RestBlock.RestName : "mode shapes");

    /// <param name="priorOf">From a row and a column to the prior of that entry.</param>
    public static OutputBlock Of(OutputMatrix kind, int[] orders, int columns, Func<int, int, Prior> priorOf) =>
        new(kind, orders, [.. Enumerable.Range(0, orders.Length * columns).Select(k => priorOf(k / columns, k % columns))]);

    /// <summary>The lags and the feedthrough belong to the rig, which the parameters leave as it is.</summary>
    public override double VariationSize(int unknown) =>
        Kind is OutputMatrix.Offset or OutputMatrix.Shapes ? base.VariationSize(unknown) : 0;

    public override Observation AddTo(Observation observation)
    {
        var matrix = CreateMatrix.DenseOfRowArrays(Values.Chunk(Columns));
        return Kind switch
        {
            OutputMatrix.Offset => observation with { Offset = matrix.Column(0) },
            OutputMatrix.Shapes => observation with { Orders = Orders, Shapes = matrix },
            OutputMatrix.Lags => observation with { Lags = matrix },
            _ => observation with { Feedthrough = matrix },
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void OutputDerivative(in MotionSample sample, ReadOnlySpan<double> weights, Span<double> rows, int stride)
    {
        ReadOnlySpan<double> one = [1];
        var columns = Columns;
        for (var i = 0; i < Orders.Length; i++)
        {
            var factors = Kind switch
            {
                OutputMatrix.Offset => one,
                OutputMatrix.Shapes => sample[Orders[i]],
                OutputMatrix.Lags => sample[Observation.LagOrder(Orders[i])],
                _ => sample.Input,
            };
            TensorPrimitives.Multiply(factors, weights[i], rows.Slice(i * stride + i * columns, columns));
        }
    }
}

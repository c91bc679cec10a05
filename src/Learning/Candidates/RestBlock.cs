using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>Moves the rest position, or the zero of the sensors, in a frame whose shapes are given.</summary>
internal sealed record RestBlock(Projection Projection, Prior[] Priors) : ObservationBlock(Priors)
{
    public const string RestName = "rest position";

    // As a part of the motion. It is about the error of a well's first estimate, and keeps a model that lacks terms from moving
    // its origin to the ridge between the wells.
    private const double ShiftOfWell = 0.02;

    private readonly double[] shapes = Projection.Shapes.ToRowMajorArray();

    /// <summary>
    /// Whether the offset is that of the positions. Otherwise it is a bias of the sensors, which moves no state.
    /// </summary>
    public bool ShiftsPositions => Projection.MeasuredOrder == 0;

    public override string Name => RestName;

    /// <summary>
    /// The offset of each coordinate may be about as large as its measured motion, unless it would leave a well.
    /// </summary>
    public static RestBlock Of(ModalFrame frame, Projection projection)
    {
        var part = projection.IsOneOfSeveralRests ? ShiftOfWell : 1;
        Prior PriorOf(double size, double omega) => new(0, part * size * Math.Pow(omega, projection.MeasuredOrder));
        return new(projection, [.. frame.Sizes.Zip(frame.Omegas, PriorOf)]);
    }

    public override Observation AddTo(Observation observation) =>
        new(
            [.. Values.Select(_ => Projection.MeasuredOrder)],
            (ShiftsPositions ? 1 : 0) * Projection.Centre + Projection.Shapes * CreateVector.Dense(Values),
            Projection.Shapes
        );

    public override void OutputDerivative(in MotionSample sample, ReadOnlySpan<double> weights, Span<double> rows, int stride)
    {
        var count = Count;
        for (var i = 0; i < count; i++)
        {
            var row = rows.Slice(i * stride, count);
            var shape = shapes.AsSpan(i * count, count);
            for (var j = 0; j < row.Length; j++)
                row[j] = weights[i] * shape[j];
        }
    }
}

using LOpInf.Learning;

namespace LOpInf.Tests;

public class LinearModesTests
{
    [Theory]
    [InlineData(true, 0.6, 0.8)]
    [InlineData(false, 0.28, 0.96)]
    public void The_shapes_and_frequencies_of_two_modes_are_found(bool equalMasses, double x, double y)
    {
        // The shapes are orthogonal only where the masses are equal.
        var shapes = CreateMatrix.DenseOfColumnArrays<double>([0.8, -0.6], [x, y]);
        var record = Make.RecordOf(Make.Times(4000, 0.05), t =>
            [.. shapes * CreateVector.Dense([Math.Sin(2 * t), 0.7 * Math.Cos(5 * t)])]);
        var data = new Prepared(record, 2);
        var basis = data.Data.Pod.Basis(2);
        var frame = equalMasses ? data.Frame : LinearModes.OfAnyMasses(data.Differentiated, basis, new FrameSettings());
        Assert.InRange(Make.RelativeError(shapes, basis * frame.Projection!.Shapes), 0, 0.01);
        Assert.InRange(Make.RelativeError([2, 5], frame.Omegas), 0, 0.01);
    }
}

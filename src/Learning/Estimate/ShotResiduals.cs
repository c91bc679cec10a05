using System.Numerics.Tensors;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>
/// The residuals of shots, taken while those are simulated. Most steps that will be rejected show that within a few periods.
/// </summary>
/// <param name="outputs">For each setting of the parameters.</param>
/// <param name="inputs">For each shot.</param>
internal sealed class ShotResiduals(Shooting shooting, WeightedOutputs[] outputs, ShotInputs[] inputs, double maxSquares)
{
    private readonly int[] nodesTaken = new int[inputs.Length];
    private double squares;

    /// <summary>Each is nodes × coordinates.</summary>
    public double[][] OfShots { get; } = [.. shooting.Shots.Select(shot => new double[shot.Nodes * shooting.Grid.Coordinates])];

    public bool AreTooLarge => squares > maxSquares;

    /// <inheritdoc cref="RowWatcher"/>
    public bool Take(int shotIndex, MotionRows run, int rows)
    {
        var shot = shooting.Shots[shotIndex];
        var first = nodesTaken[shotIndex];
        var count = (rows - 1) / shooting.RowsPerNode + 1 - first;
        if (count > 0)
        {
            var coordinates = shooting.Grid.Coordinates;
            var residuals = OfShots[shotIndex].AsSpan(first * coordinates, count * coordinates);
            outputs[shooting.SettingOf(shot)].WriteResiduals(shot, run, inputs[shotIndex], first, residuals);
            nodesTaken[shotIndex] += count;
            squares += TensorPrimitives.SumOfSquares<double>(residuals);
        }
        return !AreTooLarge;
    }
}

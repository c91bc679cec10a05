using System.Numerics;
using System.Runtime.CompilerServices;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>The derivatives of uncoupled modes, from those of each <see cref="ExactMode"/>'s complex state x.</summary>
internal sealed class ExactSensitivity : Sensitivity
{
    private readonly ModesBlock block;
    private readonly int firstColumn;
    private readonly int? delayColumn;

    // Of the positions, the velocities and the accelerations. A mode's row stays zero outside its own columns.
    private readonly double[][] byOrder;

    private Follower[] modes = [];
    private double[][] between = [];

    public ExactSensitivity(Ansatz ansatz) : base(ansatz)
    {
        block = ansatz.Modes!;
        firstColumn = ansatz.Parameters.OffsetOf<ModesBlock>()!.Value;
        delayColumn = ansatz.Parameters.OffsetOf<InputDelayBlock>();
        byOrder = [new double[block.Rank * Width], new double[block.Rank * Width], new double[block.Rank * Width]];
    }

    public override ReadOnlySpan<double> Of(int order) => byOrder[order];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(Trajectory run, ShotInputs inputs, int row, NewmarkStep step)
    {
        if (row == 0)
        {
            between = ExactMode.InputsBetweenRows(inputs);
            modes = [.. Enumerable.Range(0, block.Rank).Select(i => new Follower(new(block.Mode(i), step.Length), block.Inputs))];
        }

        for (var i = 0; i < modes.Length; i++)
        {
            if (row > 0)
                Step(modes[i], StateAt(run, row - 1, i), row - 1, inputs.Count, step.Length);
            Write(i, run, inputs, row);
        }
    }

    private Complex StateAt(Trajectory run, int row, int i) =>
        modes[i].Mode.StateOf(run.Positions[row * modes.Length + i], run.Velocities[row * modes.Length + i]);

    /// <param name="x">At the row that the step leaves.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(Follower follower, Complex x, int row, int inputs, double length)
    {
        var mode = follower.Mode;
        follower.ByStart *= mode.Turn;
        follower.ByPole = mode.Turn * (follower.ByPole + length * x);
        for (var j = 0; j < inputs; j++)
            follower.ByGain[j] *= mode.Turn;
        for (var point = 0; point < between.Length; point++)
        {
            var input = between[point].AsSpan(row * inputs, inputs);
            follower.ByPole += mode.WeightSlopes[point] * mode.Load(input);
            for (var j = 0; j < inputs; j++)
                follower.ByGain[j] += mode.Weights[point] * input[j];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Write(int i, Trajectory run, ShotInputs inputs, int row)
    {
        var follower = modes[i];
        var mode = follower.Mode;
        var pole = mode.Pole;
        var position = run.Positions[row * modes.Length + i];
        var velocity = run.Velocities[row * modes.Length + i];

        // From a change of x, of the pole and of the load to those of q = Im x / Im λ, q' = Re x + q Re λ and q''.
        void Column(int column, Complex ofState, Complex ofPole, double ofLoad)
        {
            var q = (ofState.Imaginary - position * ofPole.Imaginary) / pole.Imaginary;
            var v = ofState.Real + pole.Real * q + ofPole.Real * position;
            var ofStiffness = 2 * (pole.Real * ofPole.Real + pole.Imaginary * ofPole.Imaginary);
            var ofCoefficients = 2 * ofPole.Real * velocity - ofStiffness * position;
            byOrder[0][i * Width + column] = q;
            byOrder[1][i * Width + column] = v;
            byOrder[2][i * Width + column] = mode.Acceleration(q, v, ofLoad) + ofCoefficients;
        }

        // The starting x depends on the pole too.
        void PoleColumn(int column, Complex change) =>
            Column(column, follower.ByPole * change - follower.ByStart * run.Positions[i] * Complex.Conjugate(change), change, 0);

        var first = firstColumn + i * block.UnknownsPerMode;
        var omega = block.Mode(i)[ModesBlock.Omega];
        PoleColumn(first + ModesBlock.Omega, pole / omega);
        PoleColumn(first + ModesBlock.DampingRatio, new Complex(-omega, omega * pole.Real / pole.Imaginary));
        Column(StateColumn + i, -Complex.Conjugate(pole) * follower.ByStart, 0, 0);
        Column(StateColumn + modes.Length + i, follower.ByStart, 0, 0);
        for (var j = 0; j < block.Inputs; j++)
            Column(first + ModesBlock.FirstInput + j, follower.ByGain[j], 0, inputs.Count > 0 ? inputs.At(row)[j] : 0);

        // A delay shifts the whole motion, but for the free motion that keeps its start where it was.
        if (delayColumn is { } column)
        {
            var rate = pole * StateAt(run, row, i) + mode.Load(inputs.At(row));
            var startRate = pole * StateAt(run, 0, i) + mode.Load(inputs.At(0));
            Column(column, follower.ByStart * startRate - rate, 0, -mode.Load(inputs.RateAt(row)));
        }
    }

    /// <summary>The derivatives of one mode's x.</summary>
    private sealed class Follower(ExactMode mode, int inputs)
    {
        public ExactMode Mode => mode;

        public Complex ByStart { get; set; } = Complex.One;

        /// <summary>With the starting x held.</summary>
        public Complex ByPole { get; set; }

        public Complex[] ByGain { get; } = new Complex[inputs];
    }
}

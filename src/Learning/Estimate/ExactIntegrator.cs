using System.Numerics;
using System.Runtime.CompilerServices;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>For uncoupled modes, in one step from row to row however fast they are. It keeps all signals.</summary>
internal sealed class ExactIntegrator(Ansatz ansatz) : Integrator(ansatz)
{
    public override Trajectory[] Run(Case[] cases, Stepping stepping, Signals kept = Signals.All, RowWatcher? watcher = null)
    {
        var block = Ansatz.Modes!;
        ExactMode[] modes = [.. Enumerable.Range(0, block.Rank).Select(i => new ExactMode(block.Mode(i), stepping.Interval))];
        Trajectory[] runs = [.. cases.Select(one => Run(modes, one, stepping))];
        foreach (var (k, run) in runs.Index())
            watcher?.Invoke(k, run, cases[k].Rows);
        return runs;
    }

    public override Sensitivity NewSensitivity() => new ExactSensitivity(Ansatz);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Trajectory Run(ExactMode[] modes, Case one, Stepping stepping)
    {
        var rank = modes.Length;
        var inputs = InputsOf(one, stepping);
        var between = ExactMode.InputsBetweenRows(inputs);
        var rows = MotionRows.Of(signal => new double[signal < MotionRows.SignalCount - 1 ? one.Rows * rank : 0]);
        for (var i = 0; i < rank; i++)
        {
            var mode = modes[i];
            var x = mode.StateOf(one.Start.Position[i], one.Start.Velocity[i]);
            for (var row = 0; row < one.Rows; row++)
            {
                var at = row * rank + i;
                rows.Positions[at] = mode.Position(x);
                rows.Velocities[at] = mode.Velocity(x);
                rows.Accelerations[at] = mode.Acceleration(rows.Positions[at], rows.Velocities[at], mode.Load(inputs.At(row)));

                var driven = Complex.Zero;
                for (var point = 0; point < between.Length; point++)
                    driven += mode.Weights[point] * mode.Load(between[point].AsSpan(row * inputs.Count, inputs.Count));
                x = mode.Turn * x + driven;
            }
        }
        return new Trajectory(rows, new Ending(1, null));
    }
}

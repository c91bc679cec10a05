namespace LOpInf.Kernels;

/// <summary>Integrates batches of trajectories of one system.</summary>
internal static class Newmark
{
    // A model that blows up fails at every step size. It is given up once an attempt has cost this many plain runs.
    private const double MostEffort = 16;

    // Each halving asks for a little less accuracy, up to this many radians a step.
    private const double CoarsestResolution = 0.5;

    public static Trajectory[] Integrate(
        Dynamics dynamics,
        IReadOnlyList<Start> starts,
        Stepping stepping,
        Derivatives kept = Derivatives.All
    ) => Integrate(new CompiledSystem(dynamics), starts, stepping, kept);

    public static Trajectory[] Integrate(
        CompiledSystem system,
        IReadOnlyList<Start> starts,
        Stepping stepping,
        Derivatives kept = Derivatives.All
    )
    {
        var histories = new Histories(starts, kept);
        return [.. Record(system, starts, stepping, histories).Select((ending, k) => histories.Of(k, ending))];
    }

    // A trajectory that fails starts again from its beginning. One step size throughout keeps the method symmetric
    // in time, so that the energy does not drift, and makes the result independent of the rest of the batch.
    public static Ending[] Record(CompiledSystem system, IReadOnlyList<Start> starts, Stepping stepping, IRecorder recorder)
    {
        if (starts.Any(start => start.Position.Length != system.Layout.Size || start.Velocity.Length != system.Layout.Size))
            throw new ArgumentException("A start must have the size of the system.", nameof(starts));

        var endings = new Ending[starts.Count];
        int[] open = [.. Enumerable.Range(0, starts.Count)];
        for (var refinement = 1.0; open.Length > 0; refinement *= 2)
        {
            new Attempt(system, starts, stepping, recorder, endings).Run(open);
            if (stepping.Halvings == 0 || stepping.Substeps > int.MaxValue / 2)
                break;
            open =
            [
                .. open.Where(i =>
                    refinement * endings[i].FailedAt <= MostEffort * stepping.Interval * Math.Max(starts[i].Rows, 1000)
                ),
            ];
            stepping = stepping with
            {
                Substeps = 2 * stepping.Substeps,
                Halvings = stepping.Halvings - 1,
                Resolution = Math.Max(stepping.Resolution, Math.Min(CoarsestResolution, 1.2 * stepping.Resolution)),
            };
        }
        return endings;
    }
}

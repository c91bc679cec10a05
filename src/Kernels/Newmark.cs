namespace LOpInf.Kernels;

/// <summary>Integrates batches of trajectories of one system.</summary>
internal static class Newmark
{
    // A model that blows up fails at every step size. It is given up once an attempt has cost this many plain runs.
    private const double MostEffort = 16;

    // Each halving asks for a little less accuracy, up to this many radians a step.
    private const double CoarsestResolution = 0.5;

    public static Trajectory[] Integrate(Dynamics dynamics, IReadOnlyList<Start> starts, Stepping stepping) =>
        Integrate(new CompiledSystem(dynamics), starts, stepping);

    public static Trajectory[] Integrate(CompiledSystem system, IReadOnlyList<Start> starts, Stepping stepping) =>
        starts.All(start => start.Position.Length == system.Layout.Size && start.Velocity.Length == system.Layout.Size)
            ? Attempt(system, starts, stepping, 1)
            : throw new ArgumentException("A start must have the size of the system.", nameof(starts));

    // A trajectory that fails starts again from its beginning. One step size throughout keeps the method symmetric
    // in time, so that the energy does not drift, and makes the result independent of the rest of the batch.
    private static Trajectory[] Attempt(CompiledSystem system, IReadOnlyList<Start> starts, Stepping stepping, double refinement)
    {
        var job = new Job(system.Layout, starts, stepping);
        LaneHost.Run(job, system, stepping.Width);
        var failed = Enumerable.Range(0, starts.Count)
            .Where(i => refinement * job.Results[i].FailedAt <= MostEffort * stepping.Interval * Math.Max(starts[i].Rows, 1000))
            .ToArray();
        if (failed.Length == 0 || stepping.Halvings == 0 || stepping.Substeps > int.MaxValue / 2) return job.Results;

        var finer = stepping with
        {
            Substeps = 2 * stepping.Substeps,
            Halvings = stepping.Halvings - 1,
            Resolution = Math.Max(stepping.Resolution, Math.Min(CoarsestResolution, 1.2 * stepping.Resolution)),
        };
        foreach (var (i, again) in failed.Zip(Attempt(system, [.. failed.Select(i => starts[i])], finer, 2 * refinement)))
            job.Results[i] = again;
        return job.Results;
    }

    private sealed class Job(Layout at, IReadOnlyList<Start> starts, Stepping stepping) : ILaneJob
    {
        private const int RowsPerReport = 256;

        public Trajectory[] Results { get; } = new Trajectory[starts.Count];

        public void Run<T>(HostMemory<T> memory) where T : unmanaged, ILane<T>
        {
            var step = new NewmarkStep(stepping.Interval / stepping.Substeps, stepping.Beta, stepping.Resolution);
            for (var first = 0; first < starts.Count; first += T.Width)
            {
                int lanes = Math.Min(T.Width, starts.Count - first), rows = 0;
                for (var lane = 0; lane < T.Width; lane++)
                {
                    var start = starts[first + Math.Min(lane, lanes - 1)];
                    memory.Write(at.Position, lane, start.Position);
                    memory.Write(at.Velocity, lane, start.Velocity);
                    if (lane >= lanes) continue;
                    var length = checked(start.Rows * at.Size);
                    Results[first + lane] = new(new double[length], new double[length], new double[length], stepping.Substeps, null);
                    rows = Math.Max(rows, start.Rows);
                }

                NewmarkKernel<T, HostMemory<T>>.Start(memory, at, step);
                for (var row = 0; Record(memory, first, lanes, row, step.Length); row++)
                {
                    NewmarkKernel<T, HostMemory<T>>.Advance(memory, at, step, (long)row * stepping.Substeps + 1, stepping.Substeps);
                    if (row % RowsPerReport == 0) stepping.Progress?.Invoke((first + lanes * (double)row / rows) / starts.Count);
                }
            }
        }

        /// <summary>Stores a row of each lane, and says whether any lane wants another.</summary>
        private bool Record<T>(HostMemory<T> memory, int first, int lanes, int row, double step) where T : unmanaged, ILane<T>
        {
            Span<double> failure = stackalloc double[1];
            var unfinished = false;
            for (var lane = 0; lane < lanes; lane++)
            {
                var (result, rows) = (Results[first + lane], starts[first + lane].Rows);
                if (row >= rows || result.FailedAt is not null) continue;
                memory.Read(at.Failure, lane, failure);
                if (failure[0] > 0)
                {
                    Results[first + lane] = result with { FailedAt = failure[0] * step };
                    continue;
                }
                memory.Read(at.Position, lane, result.Positions.AsSpan(row * at.Size, at.Size));
                memory.Read(at.Velocity, lane, result.Velocities.AsSpan(row * at.Size, at.Size));
                memory.Read(at.Acceleration, lane, result.Accelerations.AsSpan(row * at.Size, at.Size));
                unfinished |= row + 1 < rows;
            }
            return unfinished;
        }
    }
}

namespace LOpInf.Kernels;

/// <summary>The internal force C v + grad F(v) + K q + grad U(q), at many states at once.</summary>
internal static class Forces
{
    /// <summary>Positions, velocities and the result are states × size.</summary>
    public static double[] Of(Dynamics dynamics, double[] positions, double[] velocities, int? width = null) =>
        Of(new CompiledSystem(dynamics), positions, velocities, width);

    public static double[] Of(CompiledSystem system, double[] positions, double[] velocities, int? width = null)
    {
        var job = new Job(system.Layout, positions, velocities);
        LaneHost.Run(job, system, width ?? LaneHost.WidestLanes);
        return job.Result;
    }

    private sealed class Job(Layout at, double[] positions, double[] velocities) : ILaneJob
    {
        public double[] Result { get; } = new double[positions.Length];

        public void Run<T>(HostMemory<T> memory) where T : unmanaged, ILane<T>
        {
            int n = at.Size, states = positions.Length / n;
            for (var first = 0; first < states; first += T.Width)
            {
                for (var lane = 0; lane < T.Width; lane++)
                {
                    var start = n * Math.Min(first + lane, states - 1);
                    memory.Write(at.Position, lane, positions.AsSpan(start, n));
                    memory.Write(at.Velocity, lane, velocities.AsSpan(start, n));
                }
                ForceKernel<T, HostMemory<T>>.Total(memory, at);
                for (var lane = 0; lane < Math.Min(T.Width, states - first); lane++)
                    memory.Read(at.Force, lane, Result.AsSpan(n * (first + lane), n));
            }
        }
    }
}

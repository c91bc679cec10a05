namespace LOpInf.Kernels;

/// <summary>The internal force C v + grad F(v) + K q + grad U(q), at many states at once.</summary>
internal static class Forces
{
    /// <summary>Positions, velocities and the result are states × size.</summary>
    public static double[] Of(Dynamics dynamics, double[] positions, double[] velocities, Backend? backend = null) =>
        Of(new CompiledSystem(dynamics), positions, velocities, backend);

    public static double[] Of(CompiledSystem system, double[] positions, double[] velocities, Backend? backend = null)
    {
        var (at, result) = (system.Layout, new double[positions.Length]);
        int n = at.Size,
            states = positions.Length / n,
            lanes = (backend ??= Backend.OneCore).LanesFor(states, at.Slots);
        using var batch = backend.Open(system, at.Slots, lanes);
        for (var first = 0; first < states; first += lanes)
        {
            for (var lane = 0; lane < lanes; lane++)
            {
                var start = n * Math.Min(first + lane, states - 1);
                batch.Write(at.Position, lane, positions.AsSpan(start, n));
                batch.Write(at.Velocity, lane, velocities.AsSpan(start, n));
            }
            batch.Launch(new Order(Work.Forces));
            for (var lane = 0; lane < Math.Min(lanes, states - first); lane++)
                batch.Read(at.Force, lane, result.AsSpan(n * (first + lane), n));
        }
        return result;
    }
}

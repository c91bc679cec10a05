namespace LOpInf.Kernels;

/// <summary>
/// The exact derivatives of the internal force, each as states × size × size: force i by coordinate j lies at [state, i,
/// j].
/// </summary>
/// <param name="Stiffness">By the position.</param>
/// <param name="Damping">By the velocity.</param>
internal sealed record Tangents(double[] Stiffness, double[] Damping);

/// <summary>
/// The internal force, which is all of the equations' left side but M q'', at many states at once.
/// Positions, velocities and forces are states × size. Joints are taken as relaxed: z is zero.
/// </summary>
internal static class Forces
{
    public static double[] Of(Dynamics dynamics, double[] positions, double[] velocities, Backend? backend = null) =>
        Of(new CompiledSystem(dynamics), positions, velocities, backend);

    public static double[] Of(CompiledSystem system, double[] positions, double[] velocities, Backend? backend = null)
    {
        var forces = new double[positions.Length];
        Evaluate(system, Work.Forces, positions, velocities, backend, forces);
        return forces;
    }

    /// <summary>For states that sample one period of a motion. Here the joints are on the loops that they settle on.</summary>
    public static double[] OverPeriod(CompiledSystem system, double[] positions, double[] velocities)
    {
        var size = system.Layout.Size;
        var forces = Of(system, positions, velocities);
        foreach (var loop in system.Dynamics.SteadyLoops(positions))
            for (var k = 0; k < loop.Forces.Length; k++)
                Columns.Combine(loop.Direction, [loop.Forces[k]], forces.AsSpan(k * size, size));
        return forces;
    }

    public static Tangents TangentsOf(CompiledSystem system, double[] positions, double[] velocities, Backend? backend = null) =>
        new(StiffnessOf(system, positions, velocities, backend), DampingOf(system, positions, velocities, backend));

    /// <inheritdoc cref="Tangents"/>
    public static double[] StiffnessOf(CompiledSystem system, double[] positions, double[] velocities, Backend? backend = null) =>
        Tangent(system, Work.Stiffness, positions, velocities, backend);

    /// <inheritdoc cref="Tangents"/>
    public static double[] DampingOf(CompiledSystem system, double[] positions, double[] velocities, Backend? backend = null) =>
        Tangent(system, Work.Damping, positions, velocities, backend);

    private static double[] Tangent(CompiledSystem system, Work work, double[] positions, double[] velocities, Backend? backend)
    {
        var at = system.Layout;
        var tangents = new double[positions.Length * at.Size];
        var terms = work == Work.Stiffness ? at.Potential : at.Dissipation;
        if (terms.Count + at.StateElements.Count > 0)
            Evaluate(system, work, positions, velocities, backend, tangents);

        var linear = (work == Work.Stiffness ? system.Dynamics.Stiffness : system.Dynamics.Damping).Entries();
        for (var first = 0; first < tangents.Length; first += linear.Length)
            Columns.Combine(linear, [1], tangents.AsSpan(first, linear.Length));
        return tangents;
    }

    /// <summary>Launches the work on batches of states. Each state has an equal share of the results.</summary>
    private static void Evaluate(
        CompiledSystem system,
        Work work,
        double[] positions,
        double[] velocities,
        Backend? backend,
        double[] results
    )
    {
        var at = system.Layout;
        var states = positions.Length / at.Size;
        if (states > 0)
            (backend ?? Backend.OneCore).Run(EvaluateOn);

        void EvaluateOn(Backend chosen)
        {
            var share = results.Length / states;
            var relaxed = new double[at.MemorySize];
            var lanes = chosen.LanesForStates(states, at, share);
            using var batch = chosen.Open(system, share, lanes);
            for (var first = 0; first < states; first += lanes)
            {
                for (var lane = 0; lane < lanes; lane++)
                {
                    var start = at.Size * Math.Min(first + lane, states - 1);
                    batch.Write(at.Memory, lane, relaxed);
                    batch.Write(at.Position, lane, positions.AsSpan(start, at.Size));
                    batch.Write(at.Velocity, lane, velocities.AsSpan(start, at.Size));
                }
                batch.Launch(new Order(work));
                for (var lane = 0; lane < Math.Min(lanes, states - first); lane++)
                    batch.Read(at.Slots, lane, results.AsSpan(share * (first + lane), share));
            }
        }
    }
}

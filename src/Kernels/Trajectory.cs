namespace LOpInf.Kernels;

/// <summary>A state to start from, and the number of rows to record, the state itself being the first.</summary>
internal sealed record Start(double[] Position, double[] Velocity, int Rows);

/// <param name="Substeps">The steps that a trajectory took from one row to the next.</param>
/// <param name="FailedAt">The time since the start at which no step succeeded.</param>
internal record Ending(int Substeps, double? FailedAt);

/// <summary>Recorded motion, each array being rows × size. Where it failed, later rows mean nothing.</summary>
internal sealed record Trajectory(double[] Positions, double[] Velocities, double[] Accelerations, int Substeps, double? FailedAt)
    : Ending(Substeps, FailedAt)
{
    /// <summary>The positions (0), velocities (1) or accelerations (2).</summary>
    public double[] Derivative(int order) => order == 0 ? Positions : order == 1 ? Velocities : Accelerations;
}

/// <summary>How to integrate.</summary>
/// <param name="Interval">The time between recorded rows.</param>
/// <param name="Substeps">The fewest steps from one row to the next.</param>
internal sealed record Stepping(double Interval, int Substeps, double Beta)
{
    /// <summary>β of the trapezoidal rule: second order, and stable at any step on linear systems.</summary>
    public const double AverageAcceleration = 1.0 / 4;

    /// <summary>β of Fox and Goodwin, whose phase error is of fourth order: (ωh)⁴/480 for each radian.</summary>
    public const double FoxGoodwin = 1.0 / 12;

    /// <summary>The most radians that the motion may turn through in a step.</summary>
    public double Resolution { get; init; } = double.PositiveInfinity;

    /// <summary>A load can start motion from nothing, which no step resolves. So motion counts as at least this large.</summary>
    public double Smallest { get; init; }

    /// <summary>The time of the start, on the clock of the load.</summary>
    public double Origin { get; init; }

    /// <summary>How often a trajectory that fails may start again with twice the substeps.</summary>
    public int Halvings { get; init; } = 16;

    public Backend Backend { get; init; } = Backend.OneCore;

    /// <summary>Told the part of the rows that is done, now and then. It may throw to cancel.</summary>
    public Action<double>? Progress { get; init; }

    public Stepping On(Backend backend, Action<double>? progress) => this with { Backend = backend, Progress = progress };

    public Stepping From(double origin, int substeps) => this with { Origin = origin, Substeps = substeps };
}

namespace LOpInf.Kernels;

/// <summary>
/// What can be recorded of a motion. Signal k is the bit 1 &lt;&lt; k, and the first three are the derivatives of that
/// order.
/// </summary>
[Flags]
internal enum Signals
{
    Positions = 1,
    Velocities = 2,
    Accelerations = 4,
    Memories = 8,
    State = Positions | Velocities | Memories,
    All = State | Accelerations,
}

/// <summary>Rows of a motion. Each array has one row after the other, and is empty where its signal was not kept.</summary>
internal record MotionRows(double[] Positions, double[] Velocities, double[] Accelerations, double[] Memories)
{
    public const int SignalCount = 4;

    /// <summary>The positions (0), velocities (1), accelerations (2) or memories (3).</summary>
    public double[] Signal(int number) =>
        number switch
        {
            0 => Positions,
            1 => Velocities,
            2 => Accelerations,
            _ => Memories,
        };

    public static MotionRows Of(Func<int, double[]> signal) => new(signal(0), signal(1), signal(2), signal(3));

    /// <summary>It needs <see cref="Signals.State"/>.</summary>
    public State StateAt(int row, Dynamics dynamics)
    {
        double[] Row(double[] rows, int size) => rows[(row * size)..((row + 1) * size)];
        return new(Row(Positions, dynamics.Size), Row(Velocities, dynamics.Size), Row(Memories, dynamics.MemorySize));
    }
}

/// <param name="Substeps">The steps that a trajectory took from one row to the next.</param>
/// <param name="FailedAt">The time since the start at which no step succeeded.</param>
internal sealed record Ending(int Substeps, double? FailedAt);

/// <summary>The motion of a case. Where it failed, later rows mean nothing.</summary>
internal sealed record Trajectory : MotionRows
{
    public Trajectory(MotionRows rows, Ending ending) : base(rows) => Ending = ending;

    public Ending Ending { get; }

    public int Substeps => Ending.Substeps;

    public double? FailedAt => Ending.FailedAt;

    /// <summary>With the signals and the ending of a motion that starts at this one's last row.</summary>
    /// <param name="size">The number of coordinates.</param>
    public Trajectory FollowedBy(Trajectory rest, int size)
    {
        var rows = Positions.Length / size;
        double[] Joined(int signal)
        {
            var own = Signal(signal);
            return rest.Signal(signal) is [] ? [] : [.. own.AsSpan(..^(own.Length / rows)), .. rest.Signal(signal)];
        }

        return new Trajectory(Of(Joined), rest.Ending);
    }
}

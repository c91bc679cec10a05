namespace LOpInf.Learning;

/// <summary>One instant of the motion.</summary>
internal readonly ref struct MotionSample(
    ReadOnlySpan<double> position,
    ReadOnlySpan<double> velocity,
    ReadOnlySpan<double> acceleration
)
{
    public ReadOnlySpan<double> Position { get; } = position;

    public ReadOnlySpan<double> Velocity { get; } = velocity;

    public ReadOnlySpan<double> Acceleration { get; } = acceleration;

    /// <summary>Empty in free motion.</summary>
    public ReadOnlySpan<double> Input { get; init; }

    /// <summary>The position (0), the velocity (1) or the acceleration (2).</summary>
    public ReadOnlySpan<double> this[int order] => order == 0 ? Position : order == 1 ? Velocity : Acceleration;

    /// <summary>One row of arrays that are rows × rank.</summary>
    public static MotionSample At(int row, int rank, double[] positions, double[] velocities, double[] accelerations) =>
        new(positions.AsSpan(row * rank, rank), velocities.AsSpan(row * rank, rank), accelerations.AsSpan(row * rank, rank));
}

using System.Numerics;
using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

[Flags]
internal enum Derivatives
{
    Positions = 1,
    Velocities = 2,
    Accelerations = 4,
    All = 7,
}

/// <summary>Takes the rows of trajectories as they are made. Different trajectories may come on different threads.</summary>
internal interface IRecorder
{
    Derivatives Wanted { get; }

    /// <summary>Rows come in order. Row zero comes again where a trajectory starts anew with smaller steps.</summary>
    /// <param name="order">Of the derivative.</param>
    void Take(int trajectory, int order, int firstRow, ReadOnlySpan<double> rows);
}

/// <summary>Keeps the rows. A derivative that is not wanted is empty.</summary>
internal sealed class Histories(IReadOnlyList<Start> starts, Derivatives wanted) : IRecorder
{
    private readonly double[][][] arrays =
    [
        .. starts.Select(start =>
            Enumerable
                .Range(0, 3)
                .Select(order => new double[((int)wanted >> order & 1) * checked(start.Rows * start.Position.Length)])
                .ToArray()
        ),
    ];

    public Derivatives Wanted => wanted;

    public void Take(int trajectory, int order, int firstRow, ReadOnlySpan<double> rows) =>
        rows.CopyTo(arrays[trajectory][order].AsSpan(firstRow * starts[trajectory].Position.Length));

    public Trajectory Of(int trajectory, Ending ending) =>
        new(arrays[trajectory][0], arrays[trajectory][1], arrays[trajectory][2], ending.Substeps, ending.FailedAt);
}

/// <summary>Squared norms, of the difference from a record and of the record's own motion: their sums and their peaks.</summary>
internal readonly record struct Discrepancy(double Misfit, double Motion, double PeakMisfit, double PeakMotion)
{
    public static Discrepancy Sum(Discrepancy a, Discrepancy b) =>
        new(a.Misfit + b.Misfit, a.Motion + b.Motion, Math.Max(a.PeakMisfit, b.PeakMisfit), Math.Max(a.PeakMotion, b.PeakMotion));
}

/// <param name="Values">Rows × channels.</param>
/// <param name="FirstRow">Earlier rows do not count.</param>
internal sealed record Reference(double[] Values, int FirstRow);

/// <summary>Compares offset + basis · row with a reference for each trajectory, and keeps no history.</summary>
/// <param name="basis">Coordinates × channels.</param>
internal sealed class Discrepancies(double[] offset, double[] basis, int derivative, IReadOnlyList<Reference> references)
    : IRecorder
{
    public Discrepancy[] Sums { get; } = new Discrepancy[references.Count];

    public Derivatives Wanted => (Derivatives)(1 << derivative);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(int trajectory, int order, int firstRow, ReadOnlySpan<double> rows)
    {
        var (reference, sum, size) = (
            references[trajectory],
            firstRow == 0 ? default : Sums[trajectory],
            basis.Length / offset.Length
        );
        for (var row = Math.Max(firstRow, reference.FirstRow); row < firstRow + rows.Length / size; row++)
            sum = Discrepancy.Sum(
                sum,
                Compare(rows.Slice((row - firstRow) * size, size), reference.Values.AsSpan(row * offset.Length, offset.Length))
            );
        Sums[trajectory] = sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Discrepancy Compare(ReadOnlySpan<double> row, ReadOnlySpan<double> recorded)
    {
        Vector<double> misfits = default,
            motions = default;
        int i = 0,
            n = recorded.Length;
        for (; i + Vector<double>.Count <= n; i += Vector<double>.Count)
        {
            var left = new Vector<double>(recorded[i..]) - new Vector<double>(offset, i);
            motions += left * left;
            for (var j = 0; j < row.Length; j++)
                left -= row[j] * new Vector<double>(basis, j * n + i);
            misfits += left * left;
        }

        double misfit = Vector.Sum(misfits),
            motion = Vector.Sum(motions);
        for (; i < n; i++)
        {
            var left = recorded[i] - offset[i];
            motion += left * left;
            for (var j = 0; j < row.Length; j++)
                left -= row[j] * basis[j * n + i];
            misfit += left * left;
        }
        return new(misfit, motion, misfit, motion);
    }
}

using System.Numerics;

namespace LOpInf.Kernels;

/// <summary>Integrates some trajectories at one step size: cuts them into batches and launches, and passes on their rows.</summary>
internal sealed class Attempt(
    CompiledSystem system,
    IReadOnlyList<Start> starts,
    Stepping stepping,
    IRecorder recorder,
    Ending[] endings
)
{
    // Rows wait in about this many slots, which stay in the cache until they are passed on.
    private const int RowSlots = 192;
    private const int LaunchesPerReport = 64;

    private readonly Layout at = system.Layout;
    private readonly int rowLength = system.Layout.Size * BitOperations.PopCount((uint)recorder.Wanted);

    private int Capacity => Math.Max(1, RowSlots / rowLength);

    public void Run(int[] trajectories)
    {
        int slots = checked(at.Slots + Capacity * rowLength),
            lanes = stepping.Backend.LanesFor(trajectories.Length, slots);
        int groups = (trajectories.Length + lanes - 1) / lanes,
            next = -1;

        object Work(object thread)
        {
            using var batch = stepping.Backend.Open(system, slots, lanes);
            var rows = new double[Capacity * at.Size];
            for (int group; (group = Interlocked.Increment(ref next)) < groups;)
            {
                var members = trajectories.AsSpan(group * lanes, Math.Min(lanes, trajectories.Length - group * lanes));
                Integrate(batch, lanes, members, rows, (double)group / groups, 1.0 / groups);
            }
            return thread;
        }

        var threads = Math.Min(stepping.Backend.Threads, groups);
        Concurrent.Map(new object[threads], threads, Work);
    }

    private void Integrate(IBatch batch, int lanes, ReadOnlySpan<int> members, double[] rows, double before, double share)
    {
        var (substeps, total) = (stepping.Substeps, 0L);
        for (var lane = 0; lane < lanes; lane++)
        {
            var member = members[Math.Min(lane, members.Length - 1)];
            batch.Write(at.Position, lane, starts[member].Position);
            batch.Write(at.Velocity, lane, starts[member].Velocity);
            (endings[member], total) = (new Ending(substeps, null), Math.Max(total, (starts[member].Rows - 1L) * substeps));
        }

        var order = new Order(
            Work.Start,
            new(stepping.Interval / substeps, stepping.Beta, stepping.Resolution, stepping.Origin, stepping.Smallest),
            recorder.Wanted,
            Capacity,
            substeps
        );
        for (int row = 0, launches = 0; ; launches++)
        {
            batch.Launch(order);
            var (done, unfinished) = (order.Done + order.Steps, false);
            for (var lane = 0; lane < members.Length; lane++)
                unfinished |= PassOn(batch, lane, members[lane], order, row, rows);
            if (!unfinished)
                return;

            row = (int)(done / substeps) + 1;
            var steps = Math.Min(Math.Min(total, (row - 1L + Capacity) * substeps) - done, batch.StepsPerLaunch);
            order = order with
            {
                Work = Work.Advance,
                Done = done,
                Steps = (int)steps,
                UntilRow = substeps - (int)(done % substeps),
            };
            if (launches % LaunchesPerReport == 0)
                stepping.Progress?.Invoke(before + share * done / total);
        }
    }

    /// <summary>Gives the recorder a lane's new rows, and says whether the lane wants more.</summary>
    private bool PassOn(IBatch batch, int lane, int trajectory, in Order order, int firstRow, double[] rows)
    {
        var wanted = (starts[trajectory].Rows - 1L) * order.Substeps;
        if (firstRow >= starts[trajectory].Rows || endings[trajectory].FailedAt is not null)
            return false;

        double failure = 0;
        batch.Read(at.Failure, lane, new Span<double>(ref failure));
        var failed = failure > 0 && failure <= wanted;
        if (failed)
            endings[trajectory] = new Ending(order.Substeps, failure * order.Step.Length);
        var good = failed ? (long)failure - 1 : Math.Min(wanted, order.Done + order.Steps);

        var fresh = rows.AsSpan(0, ((int)(good / order.Substeps) + 1 - firstRow) * at.Size);
        for (int derivative = 0, slot = at.Slots; derivative < 3 && !fresh.IsEmpty; derivative++)
        {
            if (((int)order.Kept >> derivative & 1) == 0)
                continue;
            batch.Read(slot, lane, fresh);
            recorder.Take(trajectory, derivative, firstRow, fresh);
            slot += order.Capacity * at.Size;
        }
        return !failed && good < wanted;
    }
}

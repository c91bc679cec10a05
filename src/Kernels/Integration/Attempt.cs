namespace LOpInf.Kernels;

/// <summary>
/// Integrates some cases at one step size: cuts them into batches and launches, feeds their inputs, and passes on their
/// rows.
/// </summary>
internal sealed class Attempt
{
    // Rows wait in about this many slots, and so do inputs. They stay in the cache until they are used.
    private const int BufferSlots = 192;

    // Progress is told seldom enough to cost nothing, and still many times a second.
    private const int LaunchesPerReport = 64;

    private readonly CompiledSystem[] systems;
    private readonly IReadOnlyList<Case> cases;
    private readonly int[] chosen;
    private readonly Stepping stepping;
    private readonly IRecorder recorder;
    private readonly Ending[] endings;
    private readonly CompiledSystem system;
    private readonly Layout at;
    private readonly Order start;

    // The slots that a batch needs beyond the layout's, and the most steps whose inputs they hold.
    private readonly int extraSlots;
    private readonly int maxSteps;

    /// <param name="systems">One for each case.</param>
    /// <param name="chosen">The places of the cases to run. Their systems have one form, and all have inputs or none.</param>
    /// <param name="endings">Where each case's ending is written.</param>
    public Attempt(
        CompiledSystem[] systems,
        IReadOnlyList<Case> cases,
        int[] chosen,
        Stepping stepping,
        IRecorder recorder,
        Ending[] endings
    )
    {
        this.systems = systems;
        this.cases = cases;
        this.chosen = chosen;
        this.stepping = stepping;
        this.recorder = recorder;
        this.endings = endings;
        system = systems[chosen[0]];
        at = system.Layout;
        var isForced = cases[chosen[0]].Input is not null;
        var sharesConstants = chosen.All(k => systems[k] == system);

        var rowLength = Enumerable.Range(0, MotionRows.SignalCount).Sum(signal => at.KeptSize(signal, recorder.Wanted));
        var capacity = Math.Max(1, BufferSlots / rowLength);
        var rowSlots = checked(capacity * rowLength);
        maxSteps = isForced ? Math.Max(1, BufferSlots / at.Inputs) : int.MaxValue;
        var inputSlots = isForced ? maxSteps * at.Inputs : 0;
        extraSlots = rowSlots + inputSlots + (sharesConstants ? 0 : system.Reals.Length);

        var minAmplitude = isForced ? stepping.MinForcedAmplitude : 0;
        var length = stepping.Interval / stepping.Substeps;
        var step = new NewmarkStep(length, stepping.Beta, stepping.Resolution, minAmplitude) { Tolerances = stepping.Tolerances };
        start = new Order(Work.Start, step, recorder.Wanted, capacity, stepping.Substeps)
        {
            Inputs = isForced ? at.Slots + rowSlots : -1,
            Constants = sharesConstants ? -1 : at.Slots + rowSlots + inputSlots,
        };
    }

    public void Run() => stepping.Backend.Run(Run);

    private void Run(Backend backend)
    {
        var lanes = backend.LanesFor(chosen.Length, at, extraSlots);
        int[][] groups = [.. chosen.Chunk(lanes)];
        var taken = -1;

        object Work(object thread)
        {
            using var batch = backend.Open(system, extraSlots, lanes);
            var buffers = new Buffers(
                system.NewRows(start.Capacity, start.Kept),
                new double[start.Inputs < 0 ? 0 : maxSteps * at.Inputs]
            );
            for (var group = Interlocked.Increment(ref taken); group < groups.Length; group = Interlocked.Increment(ref taken))
            {
                var before = group;
                Integrate(batch, lanes, groups[group], buffers, part =>
                    stepping.Progress?.Invoke((before + part) / groups.Length)
                );
            }
            return thread;
        }

        var threads = Math.Min(backend.Threads, groups.Length);
        Concurrent.Map(new object[threads], threads, Work);
    }

    private void Integrate(IBatch batch, int lanes, int[] members, Buffers buffers, Action<double> report)
    {
        // Spare lanes repeat the last case, so that they never take more iterations than the others.
        int[] ofLane = [.. Enumerable.Range(0, lanes).Select(lane => members[Math.Min(lane, members.Length - 1)])];
        foreach (var (lane, member) in ofLane.Index())
            Write(batch, lane, member);
        foreach (var member in members)
            endings[member] = new Ending(stepping.Substeps, null);

        var substeps = stepping.Substeps;
        var total = (members.Max(member => cases[member].Rows) - 1L) * substeps;
        var order = start;
        var row = 0;
        for (var launches = 0; ; launches++)
        {
            if (order.Inputs >= 0)
                Feed(batch, ofLane, order, buffers.Inputs);
            batch.Launch(order);
            var unfinished = false;
            for (var lane = 0; lane < members.Length; lane++)
                unfinished |= PassOn(batch, lane, members[lane], order, row, buffers.Rows);
            if (!unfinished || recorder is Histories { IsStopped: true })
                return;

            var done = order.Done + order.Steps;
            row = (int)(done / substeps) + 1;
            var untilFull = Math.Min(total, (row - 1L + order.Capacity) * substeps) - done;
            order = order with
            {
                Work = Work.Advance,
                Done = done,
                Steps = (int)Math.Min(untilFull, Math.Min(maxSteps, batch.StepsPerLaunch)),
                UntilRow = substeps - (int)(done % substeps),
            };
            if (launches % LaunchesPerReport == 0)
                report((double)done / total);
        }
    }

    private void Write(IBatch batch, int lane, int member)
    {
        if (start.Constants >= 0)
            batch.Write(start.Constants, lane, systems[member].Reals);
        var state = cases[member].Start;
        batch.Write(at.Memory, lane, state.Memory.Length == at.MemorySize ? state.Memory : new double[at.MemorySize]);
        batch.Write(at.Position, lane, state.Position);
        batch.Write(at.Velocity, lane, state.Velocity);
    }

    /// <summary>Writes each lane's own inputs: at the start, or at the end of each step of the launch.</summary>
    private void Feed(IBatch batch, int[] ofLane, in Order order, double[] buffer)
    {
        var first = order.Work == Work.Start ? 0 : order.Done + 1;
        var inputs = buffer.AsSpan(0, Math.Max(1, order.Steps) * at.Inputs);
        for (var lane = 0; lane < ofLane.Length; lane++)
        {
            var one = cases[ofLane[lane]];
            one.Input!.Sample(one.StartTime, order.Step.Length, first, systems[ofLane[lane]].Dynamics.InputDelay, inputs);
            batch.Write(order.Inputs, lane, inputs);
        }
    }

    /// <summary>Gives the recorder a lane's new rows, and says whether the lane wants more.</summary>
    private bool PassOn(IBatch batch, int lane, int member, in Order order, int firstRow, MotionRows rows)
    {
        if (firstRow >= cases[member].Rows || endings[member].FailedAt is not null)
            return false;

        var wanted = (cases[member].Rows - 1L) * order.Substeps;
        double failure = 0;
        batch.Read(at.Failure, lane, new Span<double>(ref failure));
        var failed = failure > 0 && failure <= wanted;
        if (failed)
            endings[member] = new Ending(order.Substeps, failure * order.Step.Length);

        var goodSteps = failed ? (long)failure - 1 : Math.Min(wanted, order.Done + order.Steps);
        var count = (int)(goodSteps / order.Substeps) + 1 - firstRow;
        if (count > 0)
        {
            Read(batch, lane, count, rows);
            recorder.Take(member, firstRow, count, rows);
        }
        return !failed && goodSteps < wanted;
    }

    private void Read(IBatch batch, int lane, int count, MotionRows rows)
    {
        var slot = at.Slots;
        for (var signal = 0; signal < MotionRows.SignalCount; signal++)
        {
            var size = at.KeptSize(signal, start.Kept);
            if (size > 0)
                batch.Read(slot, lane, rows.Signal(signal).AsSpan(0, count * size));
            slot += start.Capacity * size;
        }
    }

    private sealed record Buffers(MotionRows Rows, double[] Inputs);
}

using System.Runtime.ExceptionServices;

namespace LOpInf.Learning;

/// <summary>A piece of the search's work.</summary>
/// <param name="Key">Jobs with equal keys have the same result.</param>
internal sealed record Job(object Key, Func<WorkCounter, object?> Do);

/// <summary>
/// Runs jobs on some threads. A search decides step by step, and a step has few jobs of unequal length. So a thread that has none
/// left begins one that the next steps are likely to need. Results and their work count only once they are asked for, so neither
/// depends on the threads.
/// </summary>
internal sealed class Lookahead(int threads)
{
    // An idle thread waits this long for more jobs, which spans the pauses within a search, and then ends.
    private const int IdleMilliseconds = 100;

    // For each spare thread. Jobs further ahead are seldom needed as they were foreseen, and their results take room.
    private const int JobsAhead = 3;

    private readonly object gate = new();
    private Dictionary<object, Execution> known = [];
    private Queue<Execution> waiting = [];
    private int workers;

    /// <param name="likelyNext">In the order in which they would be needed. Any other job that is under way is given up.</param>
    /// <exception cref="Exception">That of the first needed job that failed.</exception>
    public (object? Result, double Work)[] Run(IReadOnlyList<Job> needed, IEnumerable<Job> likelyNext)
    {
        if (threads == 1)
            return [.. needed.Select(job => new Execution(job).Run().Outcome)];

        Job[] planned = [.. needed, .. likelyNext.Take(JobsAhead * (threads - 1))];
        lock (gate)
        {
            Plan(planned);
            Execution[] own = [.. needed.Select(job => known[job.Key])];
            while (!own.All(execution => execution.IsDone))
                Monitor.Wait(gate);
            foreach (var job in needed)
                known.Remove(job.Key);
            return [.. own.Select(execution => execution.Outcome)];
        }
    }

    private void Plan(Job[] planned)
    {
        var before = known;
        known = [];
        foreach (var job in planned.DistinctBy(job => job.Key))
            known[job.Key] = before.Remove(job.Key, out var begun) ? begun : new Execution(job);
        foreach (var needless in before.Values)
            needless.Work.Cancel();

        waiting = new(planned.Select(job => known[job.Key]).Distinct().Where(execution => !execution.HasBegun));
        for (var wanted = Math.Min(threads, workers + waiting.Count); workers < wanted; workers++)
            new Thread(Serve) { IsBackground = true, Name = "lopinf search" }.Start();
        Monitor.PulseAll(gate);
    }

    private void Serve()
    {
        for (var execution = Next(null); execution is not null; execution = Next(execution))
            execution.Run();
    }

    /// <summary>Null where the thread should end.</summary>
    private Execution? Next(Execution? finished)
    {
        lock (gate)
        {
            finished?.IsDone = true;
            Monitor.PulseAll(gate);
            while (waiting.Count == 0 && Monitor.Wait(gate, IdleMilliseconds)) { }
            if (waiting.TryDequeue(out var next))
                next.HasBegun = true;
            else
                workers--;
            return next;
        }
    }

    private sealed class Execution(Job job)
    {
        private object? result;
        private ExceptionDispatchInfo? failure;

        public WorkCounter Work { get; } = new();

        public bool HasBegun { get; set; }

        public bool IsDone { get; set; }

        public (object? Result, double Work) Outcome
        {
            get
            {
                failure?.Throw();
                return (result, Work.Seconds);
            }
        }

        public Execution Run()
        {
            try
            {
                result = job.Do(Work);
            }
            catch (Exception thrown)
            {
                failure = ExceptionDispatchInfo.Capture(thrown);
            }
            return this;
        }
    }
}

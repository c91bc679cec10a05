using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>What is remembered of a candidate, to explain the choice.</summary>
internal sealed record Trial(int Rank, IReadOnlyList<TermOption> Terms, double Error);

/// <summary>Runs the search's fits side by side, charges their work to the budget, and remembers what was tried.</summary>
internal sealed class TrialRunner(Budget budget, int threads, Action<FitProgress> progress, string stage = "Searching")
{
    private readonly List<Trial> trials = [];
    private readonly List<Loss> losses = [];

    public IReadOnlyList<Trial> Trials => trials;

    /// <summary>Each candidate's error on the part that it was fitted to, and on the rest.</summary>
    public IReadOnlyList<Loss> Losses => losses;

    /// <summary>Each job has a counter of its own, so the total does not depend on the threads.</summary>
    public TResult[] Run<TItem, TResult>(IReadOnlyList<TItem> items, Func<TItem, WorkCounter, TResult> job) =>
        [.. RunCounted(items, job).Select(done => done.Result)];

    /// <param name="fit">Returns null for a trial that it does not make.</param>
    public Candidate[] Try<TItem>(IReadOnlyList<TItem> items, Func<TItem, WorkCounter, Candidate?> fit)
    {
        var made = RunCounted(items, fit).Where(done => done.Result is not null);
        Candidate[] candidates = [.. made.Select(done => done.Result! with { Work = done.Work })];
        foreach (var candidate in candidates)
            Remember(candidate);
        return candidates;
    }

    private (TResult Result, double Work)[] RunCounted<TItem, TResult>(
        IReadOnlyList<TItem> items,
        Func<TItem, WorkCounter, TResult> job
    )
    {
        (TResult Result, double Work) Counted(TItem item)
        {
            var work = new WorkCounter();
            var result = job(item, work);
            return (result, work.Seconds);
        }

        var results = Concurrent.Map(items, threads, Counted);
        budget.Spend(results.Sum(done => done.Work));
        progress(new FitProgress(stage, budget.Done));
        return results;
    }

    private void Remember(Candidate candidate)
    {
        var score = candidate.Score;
        trials.Add(new Trial(candidate.Rank, candidate.Terms, score.Error));
        var loss = new Loss(losses.Count + 1, Math.Sqrt(score.Fitted.Total), Math.Sqrt(score.HeldOut.Total));
        losses.Add(loss);
        progress(new FitProgress(stage, budget.Done, loss));
    }
}

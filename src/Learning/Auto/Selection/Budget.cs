using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>What is remembered of a candidate, to explain the choice.</summary>
internal sealed record Trial(int Rank, IReadOnlyList<Move> Moves, double Error);

/// <summary>Runs the search's trials side by side, and keeps account of them. Effort is in about seconds of one core.</summary>
internal sealed class Budget(FitProblem problem)
{
    private const double ForEachRank = 10;
    private const double ForAllRanks = 40;

    // The more has been spent, the less a small error is worth lowering: the goal rises between these, over this effort.
    private const double FirstGoal = Candidate.Precision,
        LastGoal = 2.5e-3,
        Patience = 5;

    private readonly List<Trial> trials = [];
    private double spent,
        limit,
        shown;

    public IReadOnlyList<Trial> Trials => trials;

    /// <summary>Each candidate's error on the part that it was fitted to, and on the rest.</summary>
    public List<Loss> Losses { get; } = [];

    /// <summary>For each rank, the candidate that came closest to the data that it was fitted to.</summary>
    public Dictionary<int, Candidate> Closest { get; } = [];

    /// <summary>What the current stage may still spend.</summary>
    public double Left => limit - spent;

    public bool IsSpent => spent >= ForAllRanks;

    /// <summary>A relative error that is small enough.</summary>
    public double Goal => Math.Clamp(LastGoal * spent / Patience, FirstGoal, LastGoal);

    /// <summary>Begins a stage that may spend a part of what one rank may.</summary>
    public void Begin(double part = 1) => limit = spent + part * ForEachRank;

    public TResult[] Map<TItem, TResult>(IReadOnlyList<TItem> items, Func<TItem, TResult> work) =>
        [.. Timed(items, work).Select(done => done.Result)];

    /// <summary>Null stands for a trial that was not made.</summary>
    public Candidate[] Try<TItem>(IReadOnlyList<TItem> items, Func<TItem, Candidate?> trial)
    {
        Candidate[] candidates =
        [
            .. Timed(items, trial)
                .Where(done => done.Result is not null)
                .Select(done => done.Result! with { Seconds = done.Seconds }),
        ];
        trials.AddRange(candidates.Select(candidate => new Trial(candidate.Rank, candidate.Moves, candidate.Score.Error)));
        foreach (var candidate in candidates)
        {
            if (!(Closest.GetValueOrDefault(candidate.Rank)?.Score.Fitted.Total <= candidate.Score.Fitted.Total))
                Closest[candidate.Rank] = candidate;
            Losses.Add(new(Losses.Count + 1, Math.Sqrt(candidate.Score.Fitted.Total), Math.Sqrt(candidate.Score.HeldOut.Total)));
            problem.Progress(new FitProgress("Searching", shown, Losses[^1]));
        }
        return candidates;
    }

    private (TResult Result, double Seconds)[] Timed<TItem, TResult>(IReadOnlyList<TItem> items, Func<TItem, TResult> work)
    {
        var results = Concurrent.Map(items, problem.Options.Threads, item => Effort.Of(() => work(item)));
        spent += results.Sum(result => result.Seconds);
        shown = Math.Max(shown, spent / (Math.Max(spent, limit) + ForEachRank / 2));
        problem.Progress(new FitProgress("Searching", shown));
        return results;
    }
}

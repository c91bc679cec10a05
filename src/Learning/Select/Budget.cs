namespace LOpInf.Learning;

/// <summary>Keeps account of the search's work, in the seconds of a <see cref="WorkCounter"/>.</summary>
/// <param name="settingCount">Of the parameters. Up to a limit, each gets the work that a fit of it alone would.</param>
internal sealed class Budget(BudgetSettings settings, int settingCount = 1)
{
    private double spent;
    private double stageLimit;
    private double beforeRanks;
    private double ranksLimit = settings.AllRanks;

    /// <summary>What the current stage may still spend.</summary>
    public double Left => stageLimit - spent;

    public bool AllowsAnotherRank => spent < ranksLimit;

    /// <summary>A relative error that is small enough, for the work done so far.</summary>
    public double TargetError =>
        Math.Clamp(
            settings.LastTargetError * (spent - beforeRanks) / settings.TargetRiseWork,
            settings.FirstTargetError,
            settings.LastTargetError
        );

    /// <summary>The part of the search that is done, if half a rank's work follows this stage. It never falls.</summary>
    public double Done { get; private set; }

    public void BeginStage(double allowance) => stageLimit = spent + allowance;

    /// <summary>Begins another search over ranks, with an allowance of its own.</summary>
    public void BeginRanks(double allowance)
    {
        beforeRanks = spent;
        ranksLimit = spent + allowance;
    }

    public void Spend(double work)
    {
        spent += work / Math.Min(settingCount, settings.MaxSettings);
        Done = Math.Max(Done, spent / (Math.Max(spent, stageLimit) + settings.PerRank / 2));
    }
}

namespace LOpInf.Learning;

/// <summary>The rule by which one model replaces another: the smaller one stays unless the larger is clearly better.</summary>
internal sealed class ModelComparison(ComparisonSettings settings)
{
    /// <inheritdoc cref="ComparisonSettings.Resolution"/>
    public double Resolution => settings.Resolution;

    public bool IsOutOfPhase(SimulationScore score) =>
        score.Fitted.Removable > settings.OutOfPhaseError * settings.OutOfPhaseError;

    /// <inheritdoc cref="ComparisonSettings.BaseSize"/>
    public double Size(Evaluation model) => model.Unknowns + settings.BaseSize;

    public bool Prefers(Evaluation challenger, Evaluation holder)
    {
        if (challenger.Unknowns > holder.Unknowns)
            return IsClearlyBetter(challenger, holder);
        if (challenger.Unknowns < holder.Unknowns)
            return !IsClearlyBetter(holder, challenger);
        return challenger.Score.Overall.Total < holder.Score.Overall.Total;
    }

    public Candidate Best(IEnumerable<Candidate> candidates) =>
        candidates
            .OrderBy(candidate => candidate.Evaluation.Unknowns)
            .Aggregate((best, next) => Prefers(next.Evaluation, best.Evaluation) ? next : best);

    private bool IsClearlyBetter(Evaluation larger, Evaluation smaller)
    {
        if (IsOutOfPhase(larger.Score) && IsOutOfPhase(smaller.Score))
            return larger.OnePeriodError < settings.OnePeriodRatio * smaller.OnePeriodError;

        // A further term must help on the samples that it was not fitted to.
        var sameRank = larger.Rank == smaller.Rank;
        if (sameRank && !(larger.Score.HeldOut.Total < smaller.Score.HeldOut.Total))
            return false;

        var before = smaller.Score.Overall;
        var gain = before.Total - larger.Score.Overall.Total;
        var removable = sameRank ? before.Removable : before.AboveNoise;
        var margin = settings.Margin * (1 + Math.Log2(Size(larger) / Size(smaller)));
        var addedUnknowns = larger.Unknowns - smaller.Unknowns;
        var chance = before.ChancePerUnknown * (settings.ChancePerChoice + settings.ChancePerUnknown * addedUnknowns);
        return gain > margin * removable + chance + Resolution * Resolution;
    }
}

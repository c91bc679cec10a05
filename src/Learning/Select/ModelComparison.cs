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

    /// <summary>False where a model of this rank with so many unknowns would lose even if it left nothing to remove.</summary>
    public bool CouldReplace(int unknowns, Evaluation holder) =>
        unknowns <= holder.Unknowns
        || (
            IsOutOfPhase(holder.Score)
                ? holder.OnePeriodError > settings.ErrorPerDoubling
                : holder.Score.Overall.Removable > NeededGain(holder, unknowns, sameRank: true)
        );

    public Candidate Best(IEnumerable<Candidate> candidates) =>
        candidates
            .OrderBy(candidate => candidate.Evaluation.Unknowns)
            .Aggregate((best, next) => Prefers(next.Evaluation, best.Evaluation) ? next : best);

    private bool IsClearlyBetter(Evaluation larger, Evaluation smaller)
    {
        if (IsOutOfPhase(larger.Score) && IsOutOfPhase(smaller.Score))
        {
            bool FollowsPeriodsBetter(Evaluation one, Evaluation other) =>
                one.OnePeriodError < settings.OnePeriodRatio * other.OnePeriodError - Resolution;

            var missesLess = larger.Score.Error < settings.OnePeriodRatio * smaller.Score.Error;
            return FollowsPeriodsBetter(larger, smaller) || (missesLess && !FollowsPeriodsBetter(smaller, larger));
        }

        // A further term must help on the samples that it was not fitted to.
        var sameRank = larger.Rank == smaller.Rank;
        if (sameRank && !(larger.Score.HeldOut.Total < smaller.Score.HeldOut.Total))
            return false;

        // And on those that it was fitted to. The end of a decay tells only an amplitude and a phase, which the best of many
        // terms can mend somewhat by luck, so a gain there alone must be large.
        var fittedGain = smaller.Score.Fitted.Total - larger.Score.Fitted.Total;
        var mendsTheEnd = larger.Score.HeldOut.AboveNoise < settings.HeldOutRatio * smaller.Score.HeldOut.AboveNoise;
        if (sameRank && !mendsTheEnd && !(fittedGain > settings.FittedMargin * smaller.Score.Fitted.Removable))
            return false;

        var gain = smaller.Score.Overall.Total - larger.Score.Overall.Total;
        return gain > NeededGain(smaller, larger.Unknowns, sameRank);
    }

    /// <summary>By how much a larger model must lower the squared error.</summary>
    private double NeededGain(Evaluation smaller, int unknowns, bool sameRank)
    {
        var before = smaller.Score.Overall;
        var doublings = Math.Log2((unknowns + settings.BaseSize) / Size(smaller));
        var margin = settings.Margin * (1 + doublings) * before.AboveNoise;
        var addedUnknowns = unknowns - smaller.Unknowns;
        var chance = before.ChancePerUnknown * (settings.ChancePerChoice + settings.ChancePerUnknown * addedUnknowns);
        var toCarryOver = (1 + doublings) * Math.Pow(settings.ErrorPerDoubling, 2);
        var toMatter = Math.Min(toCarryOver, settings.DecisiveGain * before.Removable);
        return Math.Max(margin, sameRank ? toMatter : 0) + chance + Resolution * Resolution;
    }
}

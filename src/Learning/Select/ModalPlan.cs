using System.Numerics;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>The ranks that a search over identified modes may try, and the sets of poles that each starts from.</summary>
internal sealed record ModalPlan(RankPlan Ranks, ILookup<int, Pole[]> Poles)
{
    // Of the one mode that is tried where no pole swings. The fit finds its true damping from any light one.
    private const double GuessedDampingRatio = 0.05;

    /// <exception cref="InputException">The data does not show as many modes as were asked for.</exception>
    public static ModalPlan Of(Measurements data, Grid grid, int? asked, SearchSettings settings)
    {
        // Other values of the parameters would add the same modes again, at other frequencies.
        var middle = grid.Trends.FromTheMiddle[0];
        var central = grid.Records.Where(record => record.Samples.Setting == middle);
        var subspace = new Subspace(grid with { Records = [.. central] }, settings.Modal.Subspace);
        var maxStates = 2 * (asked is { } rank ? 2 * rank + 1 : settings.Preparation.MaxChosenRank);
        var states = Math.Min(maxStates, asked is null ? subspace.SignificantStates : subspace.MaxStates);
        var poles = PoleSets.Of(subspace, states, settings.Modal.Subspace);
        if (poles.Count == 0)
            poles = new[] { MainMotion(data, grid) }.ToLookup(set => set.Length);
        if (asked is { } given)
            return new(new RankPlan([given], RankLimit.Asked), poles.Contains(given) ? poles : Trimmed(poles, given, data));

        List<int> ranks = [];
        foreach (var count in poles.Select(sets => sets.Key).Order())
        {
            if (ranks is [] || count >= settings.Modal.MinRankGrowth * ranks[^1])
                ranks.Add(count);
        }
        var plan = new RankPlan([.. ranks], states == maxStates ? RankLimit.MaxChosenRank : RankLimit.Noise)
        {
            MinRankToFail = subspace.StatesLeavingOut(settings.Selection.Ranks.MaxProjectionError) / 2,
        };
        return new ModalPlan(plan, poles);
    }

    private static Pole[] MainMotion(Measurements data, Grid grid)
    {
        var shape = CreateVector.Dense(grid.Coordinates, i => i == 0 ? Complex.One : Complex.Zero);
        return [new Pole(Pole.ValueOf(2 * Math.PI / data.Period, GuessedDampingRatio), shape)];
    }

    /// <summary>The least damped poles of the next larger set.</summary>
    private static ILookup<int, Pole[]> Trimmed(ILookup<int, Pole[]> poles, int rank, Measurements data)
    {
        var most = poles.Max(sets => sets.Key);
        if (most < rank)
        {
            throw new InputException(
                $"{data.Source}: the data cannot support rank {rank}, since it shows only {most} mode{(most == 1 ? "" : "s")}. "
                    + $"Use --rank {most} or less, or leave it out."
            );
        }
        return poles
            .Where(sets => sets.Key > rank)
            .MinBy(sets => sets.Key)!
            .Select(set => set.OrderBy(pole => pole.DampingRatio).Take(rank).OrderBy(pole => pole.Omega).ToArray())
            .ToLookup(set => set.Length);
    }
}

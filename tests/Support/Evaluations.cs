using LOpInf.Learning;

namespace LOpInf.Tests;

/// <summary>Scores that are given, not simulated, for tests of the rules that choose among them.</summary>
internal static class Evaluations
{
    public static ModelComparison Comparison { get; } = new(new ComparisonSettings());

    /// <summary>The same relative error on the fitted and the held-out samples.</summary>
    public static Evaluation Of(double error, int unknowns = 10, int rank = 1, double projection = 0, double chance = 0)
    {
        var squared = new SquaredError(error * error, 0, projection * projection, chance);
        return new Evaluation(rank, unknowns, new SimulationScore(squared, squared));
    }
}

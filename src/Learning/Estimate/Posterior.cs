using LOpInf.Mechanics;
using MathNet.Numerics.Distributions;

namespace LOpInf.Learning;

/// <summary>
/// Laplace's approximation of the posterior: a Gaussian about the fitted values, whose precision is the curvature that the fit's
/// last step factors. The starting states are integrated out of it.
/// </summary>
internal static class Posterior
{
    // Up to so many unknowns, the samples give the covariance exactly. Beyond, so many random ones give a deviation to 10%.
    private const int MaxSamples = 48;

    // Smoothing onto the grid makes about so many neighbouring residuals count as one.
    private const double NoiseCorrelation = 2;

    /// <summary>As <see cref="Uncertainty.Contraction"/> describes them. Empty where the curvature is not finite.</summary>
    /// <param name="ansatz">The misfit's own, in any frame of the same coordinates.</param>
    /// <param name="modelShare">The part of the squared misfit that is no noise.</param>
    /// <param name="holdsOutputs">Takes the output map as known.</param>
    public static Ansatz[] Samples(Ansatz ansatz, TrajectoryMisfit misfit, double modelShare, bool holdsOutputs)
    {
        if (!double.IsFinite(misfit.Squares))
            return [];
        var parameters = ansatz.Parameters;
        var free = FreeUnknowns(parameters, holdsOutputs);

        // The model's own error does not average out as noise does. So it gets the variance at which the samples' motions would
        // differ by as much as that error, which is a tempered posterior.
        var ofNoise = NoiseCorrelation * (1 - modelShare) / misfit.ResidualCount;
        var variance = misfit.Squares * (ofNoise + modelShare / free.Length);
        var quadratic = new QuadraticModel(misfit.Linearise(new WorkCounter()).Normal, parameters, variance);
        if (quadratic.FactorFor(free) is not { } factor)
            return [];

        var deviations = factor.SolveUpper(Draws(free.Length));
        var priors = parameters.Priors;
        Ansatz Sample(int column)
        {
            var values = parameters.Values;
            foreach (var (row, unknown) in free.Index())
                values[unknown] += Uncertainty.Contraction * priors[unknown].Deviation * deviations[row, column];
            return ansatz with { Parameters = parameters.WithValues(values).Projected() };
        }

        return [.. Enumerable.Range(0, deviations.Columns).Select(Sample)];
    }

    private static int[] FreeUnknowns(ParameterSet parameters, bool holdsOutputs)
    {
        var observing = parameters.Blocks.Where(block => block is ObservationBlock);
        var ofOutputs = observing.Concat(observing.SelectMany(block => block.Trends));
        var held = new HashSet<ParameterBlock>(holdsOutputs ? ofOutputs : [], ReferenceEqualityComparer.Instance);
        return
        [
            .. from at in parameters.Layout()
               where !held.Contains(at.Block)
               from k in Enumerable.Range(0, at.Block.Count)
               where !at.Block.Priors[k].IsFixed
               select at.Offset + k,
        ];
    }

    /// <summary>Columns whose outer products add up to the identity: exactly, or else on average.</summary>
    private static MatrixView Draws(int size)
    {
        var random = new Random(0);
        var draws = new MatrixView(size, Math.Min(size, MaxSamples));
        for (var i = 0; i < size; i++)
            for (var k = 0; k < draws.Columns; k++)
                draws[i, k] = size > MaxSamples ? Normal.Sample(random, 0, 1 / Math.Sqrt(MaxSamples)) : i == k ? 1 : 0;
        return draws;
    }
}
